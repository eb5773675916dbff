import { attempt, refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import { printable } from '../../base/text';
import { findEntry, modelIn } from '../../chips/library';
import { LibraryEntry } from '../../chips/library-entry';
import type { Content } from '../../formats/reading/imported';
import { rangeAt } from '../../model/address-layout';
import { bareSpans, type Span } from '../../model/address-ranges';
import type { Chip, ChipSettings } from '../../model/chip';
import { finalValues, inRegisters } from '../../model/final-values';
import { firstWord } from '../../model/find-chip';
import { blockOnPages, valuesOnPages } from '../../model/follow-pages';
import { hasPage } from '../../model/location';
import { pagingBy, type Paging } from '../../model/paging';
import { createBlock, type RegisterBlock } from '../../model/register-block';
import { inferUnit, type Unit } from '../../model/register-unit';
import { inByteOrder, stepsOfBlock, type Step, type StepList } from '../../model/sequence-step';
import { partFor } from '../../model/several-chips';
import type { SnapshotChip } from '../../model/snapshot';
import { diffSettings, type SettingDifference } from './settings';
import { diffSides, type Diff, type Noise, type Side } from './diff';
import { hasWrites, readsOfTrace } from './trace-reads';

/** The user's hints about the chip that a file is for: its library entry and page selector. */
export type FileFacts = Pick<ChipSettings, 'chip' | 'pageRegister'>;

/**
 * One chip on one side of a comparison: a live chip, a chip in a snapshot, or a dump or sequence.
 */
export type Party = { name: string; facts?: FileFacts } & (
  { chip: Chip; ranges: Span[] } | { saved: SnapshotChip } | { list: StepList }
);

export type FileParty = Exclude<Party, { chip: Chip }>;

/** A party with the name under which the user chose it, such as its file's. */
export interface LabelledParty {
  label: string;
  party: Party;
}

export interface Comparison {
  a: Party;
  b: Party;
  diff: Diff;
  paging?: Paging;
  /** The V4L2 controls that differ. Set if one side is a snapshot, and both sides have controls. */
  controls?: SettingDifference[];
}

/** The functions that a comparison calls to read live chips. */
export interface LiveReader {
  read: (chip: Chip, spans: Span[]) => Promise<RegisterBlock>;
  readControls: (chip: Chip) => Promise<Record<string, string> | undefined>;
  /** Finds the bits that change by themselves. Set only if the comparison should hide them. */
  findNoise?: (chip: Chip, spans: Span[]) => Promise<Noise>;
}

/**
 * Makes one side of a comparison from a chip in a snapshot. Values that were converted from a dump
 * are treated as a dump again, since they are not tied to a particular chip.
 */
export function partyOfSaved(saved: SnapshotChip): FileParty {
  const { name, converted, registers } = saved;
  return converted
    ? { name, list: { kind: 'dump', ...converted, steps: stepsOfBlock(registers) } }
    : { name, saved };
}

export function partiesOf(content: Content, fallbackName: string, facts?: FileFacts): FileParty[] {
  if (content.kind !== 'snapshot') {
    const parts = content.chips?.map((chip) => ({
      name: hex(chip.busAddress),
      list: partFor(content, chip),
    }));
    return parts ?? [{ name: content.name ?? fallbackName, list: content, facts }];
  }
  const chips = content.snapshot.chips.filter((saved) => saved.registers.addresses.length > 0);
  // Ignore the user's choice of chip type and page selector if the file has several chips, since it
  // is unclear which chip they are for.
  return chips.map((saved) => ({
    ...partyOfSaved(saved),
    facts: chips.length > 1 ? undefined : facts,
  }));
}

export function entryOf(party: Party): LibraryEntry | undefined {
  if ('chip' in party) return findEntry(party.chip.entry);
  if ('saved' in party) {
    // A snapshot that names its entry may be of a colleague's own chip, whatever the kernel called
    // it.
    const { chip = party.name } = party.saved;
    return findEntry(chip, party.facts?.chip);
  }
  return findEntry(party.facts?.chip, party.name);
}

/** Returns the type of a compared chip: its name in the chip library, or else its driver's name. */
export function kindOf(party: Party): string {
  return entryOf(party)?.name ?? firstWord(party.name);
}

/**
 * Whether two parties are the same kind of chip. Their models are compared too, since one library
 * entry can cover several, such as saa7113 and saa7118.
 */
export function areSameKind(a: Party, b: Party): boolean {
  const kind = kindOf(a);
  const [one, other] = [a, b].map(({ name }) => (findEntry(name) ? modelIn(name) : kind));
  return kind === kindOf(b) && (one === other || one === kind || other === kind);
}

export function pagingOf(party: Party): Paging | undefined {
  if ('chip' in party) return party.chip.paging;
  const saved = 'saved' in party ? party.saved : undefined;
  const selector = party.facts?.pageRegister ?? saved?.pageRegister;
  if (entryOf(party)?.paging || selector === undefined) return entryOf(party)?.paging;
  return pagingBy(Number(selector), (saved && inferUnit(saved.registers).size) || 1);
}

/**
 * Pairs the chips of two sides by kind, whatever their bus or index. If each side has only one
 * chip, those two are always paired.
 */
export function pairParties(
  as: Party[],
  bs: Party[],
  needsPair = true,
): { pairs: [Party, Party][]; unpaired: Party[] } {
  if (as.length === 1 && bs.length === 1) return { pairs: [[as[0]!, bs[0]!]], unpaired: [] };
  const partners = new Map<Party, Party>();
  const free = new Set(bs);
  // Match by full name, then by kind and I2C address, then by kind alone. The address separates
  // identical chips on one board.
  const tests = [
    ({ name }: Party) => name,
    (party: Party) => `${kindOf(party)} ${party.name.slice(-4)}`,
    kindOf,
  ];
  for (const keyOf of tests) {
    for (const a of as.filter((party) => !partners.has(party))) {
      const b = [...free].find((party) => keyOf(party) === keyOf(a));
      if (b && free.delete(b)) partners.set(a, b);
    }
  }
  if (partners.size === 0 && needsPair) {
    const names = (parties: Party[]): string =>
      printable(parties.map(({ name }) => name).join(', ')) || 'none';
    throw refusal(
      'The two sides have no kind of chip in common',
      `One has ${names(as)}; the other has ${names(bs)}.`,
    );
  }
  return {
    pairs: as.filter((a) => partners.has(a)).map((a) => [a, partners.get(a)!]),
    unpaired: [...as.filter((a) => !partners.has(a)), ...free],
  };
}

function liveUnit({ layout }: Chip, address: bigint): Unit | undefined {
  const range = attempt(() => rangeAt(layout.reach, address));
  return range.ok ? range.value : undefined;
}

function sideOfFile(party: Party, other: Party, paging: Paging | undefined): Side | undefined {
  if ('chip' in party) return undefined;
  if ('saved' in party) return { registers: blockOnPages(party.saved.registers, paging) };
  const savedUnit = 'saved' in other ? inferUnit(other.saved.registers) : undefined;
  const unitAt = (address: bigint): Unit | undefined => {
    const unit = 'chip' in other ? liveUnit(other.chip, address) : savedUnit;
    return unit?.size ? unit : undefined;
  };
  const wire = 'chip' in other ? other.chip.i2c?.wire : undefined;
  const steps = valuesOnPages(party.list, paging).map((step) =>
    wire && step.kind === 'value' ? inByteOrder(step, wire, unitAt(step.address)?.size) : step,
  );
  const isSequence = party.list.kind === 'sequence';
  const side = { ...finalValues(steps, unitAt), isSequence };
  if (!isSequence && !party.list.mayBeProgram) return side;
  const program = steps.flatMap((step): Step[] =>
    step.kind === 'value' ? (inRegisters(step, unitAt(step.address)) ?? []) : [step],
  );
  return { ...side, program, mayHidePages: !paging };
}

/**
 * Builds the sides of a comparison that come from files. If both are register dumps and only one
 * records page numbers, the pages are ignored.
 */
function sidesOfFiles(a: Party, b: Party, paging: Paging | undefined): (Side | undefined)[] {
  const placed = [sideOfFile(a, b, paging), sideOfFile(b, a, paging)];
  const hasPages = (side: Side | undefined): boolean =>
    side?.registers.addresses.some(hasPage) ?? false;
  const areDumps = placed.every((side) => side && !side.isSequence);
  if (!paging || !areDumps || hasPages(placed[0]) === hasPages(placed[1])) return placed;
  const plain = [sideOfFile(a, b, undefined), sideOfFile(b, a, undefined)];
  return plain.some(hasPages) ? placed : plain;
}

/** Joins consecutive addresses into spans, and drops the addresses that the chip does not have. */
export function reachableSpans(chip: Chip, addresses: Iterable<bigint>): Span[] {
  const spans: Span[] = [];
  for (const address of addresses) {
    const unit = liveUnit(chip, address);
    const open = spans.at(-1);
    if (unit && open && open.last + BigInt(unit.step) === address) open.last = address;
    else if (unit) spans.push({ first: address, last: address });
  }
  return spans;
}

async function compareControls(
  a: Party,
  b: Party,
  live: LiveReader,
): Promise<Comparison['controls']> {
  const saved = [a, b].map((party) => ('saved' in party ? party.saved.controls : undefined));
  if (!saved.some(Boolean)) return undefined;
  const valuesOf = async (party: Party, index: number): Promise<(typeof saved)[number]> =>
    'chip' in party ? live.readControls(party.chip) : saved[index];
  const [first, second] = [await valuesOf(a, 0), await valuesOf(b, 1)];
  return first && second && diffSettings(first, second);
}

/** Returns the steps of both compared files if each is or may be a write sequence. */
export function programsOf({ a, b }: Comparison): [StepList, StepList] | undefined {
  const lists = [a, b].flatMap((party) =>
    'list' in party && (party.list.kind === 'sequence' || party.list.mayBeProgram)
      ? [party.list]
      : [],
  );
  return lists.length === 2 ? (lists as [StepList, StepList]) : undefined;
}

/**
 * Whether both sides are sequences and at least one is a trace. The order of a trace's writes
 * matters, so by default such sides are compared write by write.
 */
export function hasTrace(comparison: Comparison): boolean {
  return programsOf(comparison)?.some(({ trace }) => trace) ?? false;
}

/**
 * Turns a trace without writes into a dump of the values that it read. The trace is kept as it is
 * if `other`, which it is compared with, is a write sequence, since writes are then compared.
 */
function asCompared(party: Party, other: Party): Party {
  if (!('list' in party) || !party.list.trace || hasWrites(party.list)) return party;
  const isOtherProgram = 'list' in other && other.list.kind === 'sequence' && hasWrites(other.list);
  return isOtherProgram ? party : { ...party, list: readsOfTrace(party.list) };
}

/** Returns a file's values in a live chip's register widths and pages. Undefined for a live party. */
export function sideOnChip(party: Party, chip: Chip): Side | undefined {
  const live = { name: chip.name, chip, ranges: [] };
  return sideOfFile(asCompared(party, live), live, chip.paging);
}

/**
 * Compares the registers of two chips, each live or from a file. A live chip that is compared with
 * a file is read only at the file's addresses.
 */
export async function compareParties(
  one: Party,
  other: Party,
  live: LiveReader,
): Promise<Comparison> {
  const [a, b] = [asCompared(one, other), asCompared(other, one)];
  const [liveFirst, second] = 'chip' in b ? [b, a] : [a, b];
  const paging = pagingOf(liveFirst) ?? pagingOf(second);
  const files = sidesOfFiles(a, b, paging);
  const sides: Side[] = [];
  const noise = new Map<bigint, bigint>();
  for (const [index, party] of [a, b].entries()) {
    if (!('chip' in party)) {
      sides.push(files[index]!);
      continue;
    }
    const file = files[1 - index];
    const spans = file
      ? reachableSpans(party.chip, file.registers.addresses)
      : bareSpans(party.ranges);
    if (spans.length === 0 && !file)
      throw refusal(
        `No range is known to be safe to read on ${printable(party.name)}`,
        'Give the chip an address range first, such as 0x00-0xff.',
      );
    for (const [address, bits] of (await live.findNoise?.(party.chip, spans)) ?? []) {
      noise.set(address, bits | (noise.get(address) ?? 0n));
    }
    sides.push({
      isLive: true,
      registers: spans.length > 0 ? await live.read(party.chip, spans) : createBlock(0),
    });
  }
  const diff = diffSides(sides[0]!, sides[1]!, live.findNoise && noise);
  return { a, b, paging, diff, controls: await compareControls(a, b, live) };
}
