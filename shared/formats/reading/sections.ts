import { hex } from '../../base/numbers';
import { count, printable } from '../../base/text';
import { describeAddress } from '../../model/bus-address';
import type { Step, StepList } from '../../model/sequence-step';
import { stepFault } from '../../model/step-fault';
import type { Findings } from './findings';
import type { Line } from './lines';

const LONGEST_NAME = 120;

/** A step with the line that it came from. */
export interface Entry extends Line {
  step: Step;
  busAddress?: number;
  addressBits?: number;
}

/** A table, mode or script. Its unused lines are listed only if it is the one that is read. */
export class Section {
  readonly entries: Entry[] = [];
  readonly unused: (Line & { reason: string })[] = [];

  constructor(
    readonly name: string | undefined,
    private readonly findings: Findings,
  ) {}

  /** A string in place of a step is the reason why the line has none. */
  add(source: Line, step: Step | string, to?: Pick<Entry, 'busAddress' | 'addressBits'>): void {
    const reason = typeof step === 'string' ? step : stepFault(step);
    if (reason !== undefined) {
      this.findings.countUnusable();
      this.unused.push({ line: source.line, text: source.text, reason });
    } else if (typeof step !== 'string') {
      this.findings.countSteps();
      this.entries.push({ line: source.line, text: source.text, step, ...to });
    }
  }

  listUnused(): void {
    for (const unused of this.unused) this.findings.list(unused, unused.reason);
  }
}

/** Asks which of several is meant. Equal names are numbered. */
export function chooseNamed<Item extends { name: string | undefined }>(
  items: Item[],
  question: string,
  describe: (item: Item) => string,
  findings: Findings,
): Item | undefined {
  if (items.length === 0) return undefined;
  const byName = new Map<string, Item>();
  for (const [index, item] of items.entries()) {
    let name = printable(item.name ?? 'untitled').slice(0, LONGEST_NAME);
    while (byName.has(name)) name += ` (${index + 1})`;
    byName.set(name, item);
  }
  const choices = [...byName].map(([value, item]) => ({
    value,
    label: `${value}: ${describe(item)}`,
  }));
  const answer = findings.ask('table', question, choices);
  return answer === undefined ? undefined : byName.get(answer);
}

function countWrites({ entries }: Section): number {
  return entries.filter(({ step }) => step.kind !== 'delay').length;
}

function chooseSection(
  sections: Section[],
  question: string,
  findings: Findings,
): Section | undefined {
  const usable: Section[] = [];
  for (const section of sections) {
    if (countWrites(section) > 0) {
      usable.push(section);
      continue;
    }
    section.listUnused();
    for (const entry of section.entries) findings.list(entry, 'its section has no writes');
  }
  const describe = (section: Section): string => count(countWrites(section), 'write');
  const chosen = chooseNamed(usable, question, describe, findings);
  chosen?.listUnused();
  return chosen;
}

/** Asks which chip is meant. The result is empty if no line names one, and undefined while open. */
export function chooseBusAddress(
  addresses: (number | undefined)[],
  findings: Findings,
): { busAddress?: number } | undefined {
  const lines = new Map<number, number>();
  for (const address of addresses) {
    if (address !== undefined) lines.set(address, (lines.get(address) ?? 0) + 1);
  }
  if (lines.size === 0) return {};
  const choices = [...lines].map(([value, amount]) => ({
    value,
    label: `${describeAddress(value)}: ${count(amount, 'line')}`,
  }));
  const busAddress = findings.ask('busAddress', 'Which bus address?', choices);
  return busAddress === undefined ? undefined : { busAddress };
}

export function forOtherAddress(busAddress: number): string {
  return `it is for bus address ${hex(busAddress)}`;
}

export const BEFORE_FIRST_WRITE = 'it follows only writes to another chip';

/** The steps for one chip, which is asked for if the entries name several. */
export function stepsForChip(
  entries: Entry[],
  findings: Findings,
): Omit<StepList, 'kind'> | undefined {
  const chip = chooseBusAddress(
    entries.map(({ busAddress }) => busAddress),
    findings,
  );
  if (!chip) return undefined;
  const steps: Step[] = [];
  const widths = new Set<number | undefined>();
  let hasLeftOut = false;
  for (const entry of entries) {
    if (entry.busAddress !== undefined && entry.busAddress !== chip.busAddress) {
      findings.list(entry, forOtherAddress(entry.busAddress));
      hasLeftOut = true;
    } else if (entry.step.kind === 'delay' && hasLeftOut && steps.length === 0) {
      findings.list(entry, BEFORE_FIRST_WRITE);
    } else {
      steps.push(entry.step);
      if (entry.step.kind !== 'delay') widths.add(entry.addressBits);
    }
  }
  return { ...chip, addressBits: widths.size === 1 ? [...widths][0] : undefined, steps };
}

export function readSequence(
  sections: Section[],
  question: string,
  findings: Findings,
): StepList | undefined {
  const section = chooseSection(sections, question, findings);
  const list = section && stepsForChip(section.entries, findings);
  const name = section?.name && printable(section.name).slice(0, LONGEST_NAME);
  return list && { kind: 'sequence', name, ...list };
}
