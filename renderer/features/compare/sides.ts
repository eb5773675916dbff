import type { Comparison, Party } from '@shared/analysis/compare/parties';
import type { Row } from '@shared/analysis/compare/report';
import { valueRowWriter, type ValueDifference } from '@shared/analysis/compare/value-rows';
import type { RegisterMap } from '@shared/model/map/map';
import { addressBytesOf } from '../../state/address-text';
import { chipSource, sourceAt } from '../../state/current-source';
import { useFiles } from '../../state/open-files';
import type { Source } from '../../state/source';
import { useCompare } from './store';

function sourceOfParty(party: Party, operand: string): Source | undefined {
  if ('chip' in party) return chipSource(party.chip.key);
  const file = useFiles.getState().files.find(({ path }) => `file:${path}` === operand);
  if (!file) return undefined;
  const named = file.snapshot.chips.findIndex(({ name }) => name === party.name);
  return sourceAt({ kind: 'file', path: file.path, chipIndex: Math.max(named, 0) });
}

/**
 * The chip or file behind each side of a comparison. Undefined if, for example, the file has been
 * closed since.
 */
export function sourcesOf(comparison: Comparison): Record<'a' | 'b', Source | undefined> {
  const { a, b } = useCompare.getState();
  return { a: sourceOfParty(comparison.a, a), b: sourceOfParty(comparison.b, b) };
}

/**
 * The side that supplies the register names, and that "Go to the register" opens. A live chip is
 * preferred, then a file that has names.
 */
export function leadingSource(comparison: Comparison): Source | undefined {
  const { a, b } = sourcesOf(comparison);
  const named = [a, b].find((source) => source?.map.registers.length);
  return [a, b].find((source) => source?.chip) ?? named ?? a ?? b;
}

const NO_NAMES: RegisterMap = { registers: [] };

export function mapOfComparison(comparison: Comparison): RegisterMap {
  return leadingSource(comparison)?.map ?? NO_NAMES;
}

export function addressBytesIn(comparison: Comparison): number | undefined {
  const source = leadingSource(comparison);
  return source && addressBytesOf(source);
}

export function rowWriterOf(
  comparison: Comparison,
  map: RegisterMap,
): (value: ValueDifference) => Row {
  return valueRowWriter(comparison.diff, map, addressBytesIn(comparison));
}
