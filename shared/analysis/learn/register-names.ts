// Checks the names that the map reader finds against what the driver does with those registers.
import { CHIP_ID } from '../../chips/entry/chip-id';
import { formatRegisters } from '../../chips/entry/generated-facts';

import { onPage } from '../../model/location';
import { shortName } from '../../model/map/lookup';
import type { MapRegister } from '../../model/map/map';
import type { Behaviour } from './behaviour';
import type { Access } from './bus';
import { readRegisters } from './correct-map';
import type { Correction } from './correction';
import { stemOf } from './join-parts';
import type { Pages } from './pages';
import {
  findControlValues,
  writtenValues,
  type ControlValue,
  type WrittenValue,
} from './wide-values';

export interface Naming {
  correction: Correction;
  /** The registers that are named after the control that sets them. */
  ofControls: ControlValue[];
  joined: number;
  /** The names that are left out, since nothing shows their page. */
  unplaced: string[];
}

/** Matches the functions that run after the tables, and so find the chip on its resting page. */
const RUNS_AFTER_TABLES = /ctrl|gain|exp|flip|mirror|stream|fps|vts|blank|pattern|integration/i;
const SAYS_PAGE = /(?:^|_)(?:P|PAGE|BANK)(\d)_/;

function exactly(names: string[]): RegExp {
  return new RegExp(`^(${names.join('|')})$`);
}

/** The page that is selected when a run makes this access. */
function pageAt(
  pages: Pages,
  accesses: Access[],
  access: Access,
  isAfterTables: boolean,
): number | undefined {
  const selected = pages.selectedBy(accesses.slice(0, accesses.indexOf(access)));
  return selected === undefined && isAfterTables ? pages.resting : (selected ?? undefined);
}

/** Returns the page of each access and table row that names a register. It may be unknown. */
function usesOf(
  { name, address }: MapRegister,
  { driver, runs, tables }: Behaviour,
  pages: Pages | undefined,
): (number | undefined)[] {
  const word = new RegExp(`\\b${name}\\b`);
  const hasName = ({ line }: { line: number }): boolean =>
    word.test(driver.lineText(line) + driver.lineText(line + 1));
  const inCode = runs.flatMap(({ called, bus: { accesses } }) =>
    accesses
      .filter((each) => each.address === address && each.calls.some(hasName))
      .map((each) => pages && pageAt(pages, accesses, each, RUNS_AFTER_TABLES.test(called.name))),
  );
  const rows = tables.whole.flatMap(({ writes }) =>
    writes.filter((row) => row.address === address && word.test(driver.lineText(row.line))),
  );
  return [...inCode, ...rows.map(({ line }) => pages?.ofRow(line))];
}

/**
 * Returns the named registers that are surely the chip's, each with its page if that is known. A
 * driver's headers may also name the cells of an EEPROM, so a name counts only if the driver is
 * seen to access it, or if it begins with the chip's model.
 */
function confirmedRegisters(
  behaviour: Behaviour,
  model: string,
  pages: Pages | undefined,
): Map<MapRegister, number | undefined> {
  const confirmed = new Map<MapRegister, number | undefined>();
  const all = readRegisters(behaviour.driver.text).map((register) => ({
    register,
    uses: usesOf(register, behaviour, pages),
  }));
  for (const { register } of all) {
    const { name } = register;
    // A driver often names only the first byte of a value when it writes all of them.
    const uses = all.flatMap((other) =>
      stemOf(other.register.name) === stemOf(name) ? other.uses : [],
    );
    const isOfModel =
      name.toLowerCase().startsWith(model) &&
      /(^|_)REG(_|$)/i.test(name) &&
      !/otp|eeprom/i.test(name);
    if (uses.length === 0 && !isOfModel) continue;
    const stated = SAYS_PAGE.exec(name)?.[1];
    const found = new Set(
      stated === undefined ? uses.filter((page) => page !== undefined) : [Number(stated)],
    );
    confirmed.set(
      register,
      found.size === 1 ? pages?.pages.find((page) => found.has(page)) : undefined,
    );
  }
  return confirmed;
}

export function nameRegisters(
  behaviour: Behaviour,
  model: string,
  pages: Pages | undefined,
  selector: bigint | undefined,
): Naming {
  const {
    driver,
    runs,
    setup,
    format: { size, step },
  } = behaviour;
  const pageOf = confirmedRegisters(behaviour, model, pages);
  const confirmed = [...pageOf.keys()];
  const isPlaced = (each: MapRegister): boolean =>
    !pages || each.address === selector || pageOf.get(each) !== undefined;
  const registers = confirmed.filter(isPlaced);

  const added: MapRegister[] = [];
  /** Names a value, unless its page is unknown or it clashes with one that is named already. */
  function add(
    value: WrittenValue,
    accesses: Access[],
    nameFor: (parts: MapRegister[]) => string | undefined,
  ): boolean {
    const page = pages && pageAt(pages, accesses, value.access, true);
    if (pages && page === undefined) return false;
    const end = value.address + BigInt((value.size / size) * step);
    const parts = registers.filter(
      (each) => each.address >= value.address && each.address < end && pageOf.get(each) === page,
    );
    const name = nameFor(parts);
    const address = page === undefined ? value.address : onPage(page, value.address);
    const isTaken = (other: MapRegister): boolean =>
      !parts.includes(other) && shortName(other.name) === shortName(name!);
    const overlaps = (other: MapRegister): boolean =>
      other.address < address + end - value.address &&
      address < other.address + BigInt((other.size / size) * step);
    if (
      name === undefined ||
      [...registers, ...added].some(isTaken) ||
      added.some(overlaps) ||
      shortName(name) === CHIP_ID
    )
      return false;
    added.push({ name, address, size: value.size, byteOrder: value.byteOrder, fields: [] });
    return true;
  }

  for (const {
    bus: { accesses },
  } of runs) {
    for (const value of writtenValues(accesses, size, step).filter((each) => each.size > size)) {
      add(value, accesses, (parts) => {
        const [first] = parts;
        const isRight =
          parts.length === 1 &&
          first?.size === value.size &&
          (first.byteOrder ?? 'big') === value.byteOrder;
        const stems = new Set(parts.map(({ name }) => stemOf(name)));
        return isRight || stems.size !== 1 ? undefined : [...stems][0];
      });
    }
  }
  const joined = added.length;
  const ofControls = findControlValues(driver, setup, size, step).filter((value) =>
    add(value, value.accesses, (parts) => (parts.length === 0 ? value.name : undefined)),
  );
  const correction: Correction = {
    only: exactly(registers.map(({ name }) => name)),
    // The bits of one byte of a value are no field.
    dropFields: exactly(
      registers.filter(({ name }) => stemOf(name) !== name).map(({ name }) => `${name}\\..*`),
    ),
    pages: registers.flatMap((each) => {
      const page = pageOf.get(each);
      return page === undefined ? [] : [[exactly([each.name]), page] as [RegExp, number]];
    }),
    add: formatRegisters(added).join('\n'),
  };
  return {
    correction,
    ofControls,
    joined,
    unplaced: confirmed.filter((each) => !isPlaced(each)).map(({ name }) => name),
  };
}
