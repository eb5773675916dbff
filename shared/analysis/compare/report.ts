import { extractBits, isBitSet, maskOf } from '../../base/bits';
import { hex } from '../../base/numbers';
import { count, grouped, printable } from '../../base/text';
import { formatLocation } from '../../model/location';
import { entriesCovering, type Covering } from '../../model/map/covering';
import { meaningOf, shortName } from '../../model/map/lookup';
import type { Field, RegisterMap } from '../../model/map/map';
import { findReading, readingAt } from '../../model/register-block';
import { inferUnit, type Unit } from '../../model/register-unit';
import { joinReadings, placeIn, type Placement } from '../../model/value-placement';
import type { Diff, Difference, Side } from './diff';

/** One difference, formatted as a row of the comparison table. */
export interface Row {
  address: string;
  name: string;
  a: string;
  b: string;
  /** The changed fields and bits, such as `FORMAT: YUV → RGB` and `bit 5: 0 → 1`. */
  changes: string[];
}

function valueText({ registers, knownBits }: Side, index: number): string {
  if (index < 0) return 'missing';
  const { address, size, value, problem } = readingAt(registers, index);
  if (problem) return problem.skipped ? 'skipped' : 'failed';
  const known = knownBits?.get(address);
  return known === undefined ? hex(value, size) : `${hex(value, size)} & ${hex(known, size)}`;
}

export function covering(map: RegisterMap, unit: Unit, address: bigint): Covering | undefined {
  return entriesCovering(map, address, (register) => placeIn(unit, register))[0];
}

export function wholeValue(
  { registers, knownBits }: Side,
  placement: Placement,
  wanted: bigint,
): bigint | undefined {
  const parts = placement.parts.flatMap(({ address }) => findReading(registers, address) ?? []);
  const unknown = placement.parts.some(({ address, shift }) => {
    const known = knownBits?.get(address);
    return (
      known !== undefined &&
      BigInt.asUintN(placement.partSize * 8 || 64, (wanted >> shift) & ~known) !== 0n
    );
  });
  return parts.length < placement.parts.length || unknown
    ? undefined
    : joinReadings(placement, parts).value;
}

export function describeBits(from: bigint, changed: bigint): string[] {
  const changes: string[] = [];
  for (let bit = changed.toString(2).length - 1; bit >= 0; bit--) {
    const was = Number(isBitSet(from, bit));
    if (isBitSet(changed, bit)) changes.push(`bit ${bit}: ${was} → ${1 - was}`);
  }
  return changes;
}

function describeChanges(
  diff: Diff,
  { inA, bits }: Difference,
  found: Covering | undefined,
  describeUnnamed: typeof describeBits,
): string[] {
  const changes: string[] = [];
  let unexplained = bits;
  if (found) {
    const { register, placement, shift } = found;
    const asOneField: Field = {
      name: register.name,
      msb: Math.max(register.size, placement.partSize) * 8 - 1,
      lsb: 0,
    };
    for (const field of register.fields.length > 0 ? register.fields : [asOneField]) {
      const [from, to] = [diff.a, diff.b].map((side) => wholeValue(side, placement, maskOf(field)));
      if (((bits << shift) & maskOf(field)) === 0n || from === undefined || to === undefined)
        continue;
      const text = (whole: bigint): string =>
        meaningOf(field, extractBits(whole, field)) ?? extractBits(whole, field).toString();
      const label = field === asOneField ? '' : `${field.name}: `;
      changes.push(`${label}${text(from)} → ${text(to)}`);
      unexplained &= ~(maskOf(field) >> shift);
    }
  }
  // Also list changed bits outside any field, since unnamed and reserved bits can matter too.
  return [...changes, ...describeUnnamed(diff.a.registers.values[inA]!, unexplained)];
}

interface RowStyle {
  /** Addresses are padded to this many bytes. */
  addressBytes?: number;
  /** Describes the changed bits that lie in no named field. */
  describeUnnamed?: typeof describeBits;
}

/** Returns a function that formats one difference, so that only visible rows need be formatted. */
export function rowWriter(
  diff: Diff,
  map: RegisterMap,
  { addressBytes, describeUnnamed = describeBits }: RowStyle = {},
): (difference: Difference) => Row {
  const unit = inferUnit(diff.a.isSequence ? diff.b.registers : diff.a.registers);
  return (difference) => {
    const { address, inA, inB, kind, overwritten } = difference;
    const found = covering(map, unit, address);
    const location = {
      address: formatLocation(address, addressBytes),
      name: found ? shortName(found.register.name) : '',
    };
    if (overwritten)
      return { ...location, a: overwritten.a, b: overwritten.b, changes: [overwritten.when] };
    return {
      ...location,
      a: valueText(diff.a, inA),
      b: valueText(diff.b, inB),
      changes:
        kind === 'different' ? describeChanges(diff, difference, found, describeUnnamed) : [],
    };
  };
}

export function summarise({ counts, noise }: Diff): string {
  const parts = [
    `${grouped(counts.different)} different`,
    `${grouped(counts.same)} the same`,
    counts.unread > 0 && `${grouped(counts.unread)} failed or skipped`,
    counts.missing > 0 && `${grouped(counts.missing)} on one side only`,
    noise &&
      `${count(counts.hiddenBits, 'noisy bit')} hidden in ${count(counts.hiddenRegisters, 'register')}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function markdownRow(cells: string[]): string {
  const escape = (text: string): string =>
    printable(text).replace(/[\\|`*<>[\]&]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&');
  return `| ${cells.map(escape).join(' | ')} |`;
}

export function toMarkdown(
  diff: Diff,
  map: RegisterMap,
  labels: [string, string],
  rows = diff.differences.map(rowWriter(diff, map)),
): string {
  return [
    markdownRow(['Address', 'Name', ...labels, 'Changes']),
    '|---|---|---|---|---|',
    ...rows.map(({ address, name, a, b, changes }) =>
      markdownRow([address, name, a, b, changes.join(', ')]),
    ),
    '',
    `${summarise(diff)}.\n`,
  ].join('\n');
}
