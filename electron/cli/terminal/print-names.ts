import { entryOf, pagingOf, type FileParty } from '@shared/analysis/compare/parties';
import { nameValues } from '@shared/analysis/named-values';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import { effectiveMap } from '@shared/chips/effective-map';
import { mapOfSaved } from '@shared/formats/snapshot/names';
import { findSpan } from '@shared/model/address-ranges';
import { finalValues, type FinalValues } from '@shared/model/final-values';
import { blockOnPages, valuesOnPages } from '@shared/model/follow-pages';
import { addressOf, formatLocation } from '@shared/model/location';
import type { RegisterMap } from '@shared/model/map/map';
import { print } from './output';

function valuesOf(party: FileParty): FinalValues {
  const paging = pagingOf(party);
  if ('saved' in party)
    return { registers: blockOnPages(party.saved.registers, paging), knownBits: new Map() };
  const ranges = entryOf(party)?.i2c?.ranges ?? [];
  return finalValues(valuesOnPages(party.list, paging), (address) =>
    findSpan(ranges, addressOf(address)),
  );
}

/** Prints each value of a file with its name and fields. A sequence gives its final values. */
export function printNames(party: FileParty, loaded: RegisterMap | undefined): void {
  const entry = entryOf(party)?.name;
  const map = mapOfSaved('saved' in party ? party.saved : {}, entry, effectiveMap(entry, loaded));
  if (map.registers.length === 0)
    throw refusal(
      'No names are known for this file',
      'Give its chip with --chip, or a map.',
      'giveMap',
    );
  const values = valuesOf(party);
  const rows = nameValues(values, map).map(({ reading, name, meaning, note }) => {
    const { address, size, value, problem } = reading;
    const known = values.knownBits.get(address);
    const mask = known === undefined ? '' : `/${hex(known, size)}`;
    const shown = problem ? (problem.skipped ? 'skipped' : 'failed') : hex(value, size) + mask;
    return [
      formatLocation(address),
      name,
      shown,
      [...meaning, ...(note ? [`# ${note}`] : [])].join(' '),
    ];
  });
  print(formatTable(rows));
}
