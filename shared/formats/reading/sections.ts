import { count, printable } from '../../base/text';
import type { Step, StepList } from '../../model/sequence-step';
import { stepFault } from '../../model/step-fault';
import { stepsForChips, type Destination, type Entry } from './chips';
import type { Findings } from './findings';
import type { Line } from './lines';

const LONGEST_NAME = 120;

/**
 * One table, mode or script within a file. Its unused lines are held back until it is known whether
 * the user wants this section.
 */
export class Section {
  readonly entries: Entry[] = [];
  readonly unused: (Line & { reason: string; isLost?: boolean })[] = [];
  /**
   * Called if the user chooses to import this part of the file, to ask a further question about it.
   * Returns false until that question is answered.
   */
  confirm?: () => boolean;

  constructor(
    readonly name: string | undefined,
    private readonly findings: Findings,
  ) {}

  get writes(): number {
    return this.entries.filter(({ step }) => step.kind !== 'delay').length;
  }

  /** Adds a line's step. A string in place of the step is the reason why the line gives none. */
  add(source: Line, step: Step | string, to?: Destination): void {
    const reason = typeof step === 'string' ? step : stepFault(step);
    if (reason !== undefined) {
      this.leaveOut(source, reason, typeof step === 'string' ? undefined : true);
    } else if (typeof step !== 'string') {
      this.findings.countSteps();
      this.findings.understood++;
      const destination = step.kind === 'delay' ? undefined : to;
      this.entries.push({ line: source.line, text: source.text, step, ...destination });
    }
  }

  /**
   * Records a line that gives no step. If `isLost` is omitted, it is guessed from the line's text.
   */
  leaveOut({ line, text }: Line, reason: string, isLost?: boolean): void {
    this.findings.countUnusable();
    this.unused.push({ line, text, reason, isLost });
  }

  listUnused(): void {
    for (const unused of this.unused) this.findings.list(unused, unused.reason, unused.isLost);
  }
}

interface Asking<Item> {
  /** The default item, which is used unless the user names another. */
  usual?: Item;
  /** Ask even if there is only one item, because the user may want one that could not be read. */
  inDoubt?: boolean;
}

/** Asks the user to choose one of `items` by name. Duplicate names get a number. */
export function chooseNamed<Item extends { name: string | undefined }>(
  items: Item[],
  question: string,
  describe: (item: Item) => string,
  findings: Findings,
  { usual, inDoubt }: Asking<Item> = {},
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
  const usualName = [...byName].find(([, item]) => item === usual)?.[0];
  const answer = findings.ask('table', question, choices, { usual: usualName, inDoubt });
  return answer === undefined ? undefined : byName.get(answer);
}

export function chooseSection(
  sections: Section[],
  question: string,
  findings: Findings,
  asking: Asking<Section> = {},
): Section | undefined {
  const usable = sections.filter(({ writes }) => writes > 0);
  for (const section of sections.filter(({ writes }) => writes === 0)) {
    // Lines outside every named table or mode may belong to the one that the user chooses, so they
    // can count as missing from the import.
    if (section.name === undefined) section.listUnused();
    else for (const unused of section.unused) findings.note(unused, unused.reason);
    for (const entry of section.entries) findings.note(entry, 'its section has no writes');
  }
  const describe = ({ writes }: Section): string => count(writes, 'write');
  const chosen = chooseNamed(usable, question, describe, findings, asking);
  chosen?.listUnused();
  return chosen;
}

export function sequenceOf(section: Section, findings: Findings): StepList | undefined {
  const list = (section.confirm?.() ?? true) ? stepsForChips(section.entries, findings) : undefined;
  const name = section.name && printable(section.name).slice(0, LONGEST_NAME);
  return list && { kind: 'sequence', name, ...list };
}

export function readSequence(
  sections: Section[],
  question: string,
  findings: Findings,
): StepList | undefined {
  // A table or mode whose writes all failed to parse may be the one that the user wants, so ask
  // instead of silently picking another.
  const inDoubt = sections.some(
    ({ name, writes, unused }) =>
      name !== undefined && writes === 0 && unused.some(({ isLost }) => isLost),
  );
  const section = chooseSection(sections, question, findings, { inDoubt });
  return section && sequenceOf(section, findings);
}

/**
 * Guesses whether a list is a dump or a sequence when the file does not say. A dump has each
 * register once, and has no delays or masks.
 */
export function withLikelyKind(list: Omit<StepList, 'kind'>): StepList {
  const { steps, chips } = list;
  if (!chips && steps.some(({ kind }) => kind === 'gap')) return { ...list, kind: 'dump' };
  const seen = new Set<bigint>();
  for (const step of steps) {
    if (chips || step.kind !== 'value' || step.mask !== undefined || seen.has(step.address))
      return { ...list, kind: 'sequence' };
    seen.add(step.address);
  }
  return { ...list, kind: 'dump', mayBeProgram: true };
}
