import { refusal, type Remedy } from '../../base/failure';
import { MAX_REGISTERS } from '../../base/limits';
import { hex } from '../../base/numbers';
import { count, printable, quote } from '../../base/text';
import type { WithIncludes } from '../c/includes';
import { NEEDS_ADDRESS_WIDTH, type IgnoredLine } from '../text/ignored-line';
import type { Answers, Choices, Hints, LineReading, Question } from './imported';
import type { Line } from './lines';
import { isLostStep } from './lost-steps';

const MAX_LISTED_LINES = 10_000;
const LONGEST_LISTED_TEXT = 200;
const MAX_SECTIONS = 10_000;
const MAX_NAMED_CHOICES = 100;

const SUBJECTS: Record<keyof Choices, string> = {
  table: 'table, mode or section',
  busAddress: 'bus address',
  addressBits: 'address width',
  wordOrder: 'word order',
};

/** The fix to offer the user for a skipped line, keyed by the reason why it was skipped. */
const REMEDIES = new Map<string, Remedy>([[NEEDS_ADDRESS_WIDTH, { fix: 'giveAddressWidth' }]]);

export interface Choice<About extends keyof Choices> {
  value: NonNullable<Choices[About]>;
  label: string;
}

function spell(about: keyof Choices, value: string | number): string {
  if (typeof value === 'string') return quote(value);
  return about === 'busAddress' ? hex(value) : String(value);
}

function match<Value>(choices: { value: Value }[], wanted: unknown): Value | undefined {
  const exact = choices.find(({ value }) => value === wanted);
  if (exact || typeof wanted !== 'string') return exact?.value;
  const alike = choices.filter(({ value }) => String(value).toLowerCase() === wanted.toLowerCase());
  return alike.length === 1 ? alike[0]!.value : undefined;
}

function shownText(text: string): string {
  return printable(text.slice(0, LONGEST_LISTED_TEXT).split(/\s+/).join(' ').trim());
}

/** Collects a reader's questions and unused lines, and enforces the limits on a file's size. */
export class Findings {
  readonly questions: Question[] = [];
  readonly conditions = new Set<string>();
  readonly readings: LineReading[] = [];
  /** The register names in a dump that gives no addresses, while no map has placed them. */
  readonly unplacedNames: string[] = [];
  /**
   * `understood` counts the lines that gave a register value or a delay. `lost` counts the lines
   * that might hold one but could not be parsed.
   */
  understood = 0;
  lost = 0;
  private readonly listed: IgnoredLine[] = [];
  private readonly lostLines = new Set<IgnoredLine>();
  private unlisted = 0;
  private steps = 0;
  private rows = 0;
  private unusable = 0;

  constructor(
    readonly answers: Answers,
    readonly hints: Hints,
    readonly source: WithIncludes,
  ) {}

  get hasOpenQuestion(): boolean {
    return this.questions.some(({ answer }) => answer === undefined);
  }

  /**
   * Records a question for the user, such as which table to import. Returns the user's answer, else
   * the one in `hints`, else `usual`. A sole choice is returned unasked, unless `inDoubt` is set.
   */
  ask<About extends keyof Choices>(
    about: About,
    text: string,
    choices: Choice<About>[],
    { usual, inDoubt }: { usual?: Choices[About]; inDoubt?: boolean } = {},
  ): Choices[About] | undefined {
    const given = this.answers[about];
    const chosen = match(choices, given);
    if (given !== undefined && chosen === undefined) {
      const named = choices.slice(0, MAX_NAMED_CHOICES).map(({ value }) => spell(about, value));
      throw refusal(
        `The file has no ${SUBJECTS[about]} ${spell(about, given)}`,
        `Choose from: ${named.join(', ')}${choices.length > named.length ? ' and more' : ''}.`,
      );
    }
    if (choices.length === 1 && !inDoubt) return choices[0]!.value;
    const answer = chosen ?? match(choices, this.hints[about]) ?? usual;
    this.questions.push({ about, text, choices, answer });
    return answer;
  }

  /** Counts register values and delays as they are parsed, to refuse an oversized file early. */
  countSteps(amount = 1): void {
    this.steps += amount;
    this.checkSteps(this.steps);
  }

  /**
   * Throws if `amount` is over the register limit. For readers that collect lines before making
   * steps.
   */
  checkSteps(amount: number): void {
    if (amount > MAX_REGISTERS) {
      throw refusal(`The file has more than ${count(MAX_REGISTERS, 'register')}`, 'Split it.');
    }
  }

  /**
   * Counts a table row as soon as it is found, since a short C macro may expand to very many rows.
   */
  countRow(): void {
    this.checkSteps(++this.rows);
  }

  checkSections(amount: number): void {
    if (amount > MAX_SECTIONS) {
      throw refusal(`The file has more than ${count(MAX_SECTIONS, 'table')}`, 'Split it.');
    }
  }

  countUnusable(): void {
    if (++this.unusable > MAX_REGISTERS) {
      throw refusal(`The file has more than ${count(MAX_REGISTERS, 'line')} that cannot be used`);
    }
  }

  /**
   * Counts and reports a line that is not imported. `isLost` means that it may be a write or delay,
   * so the sequence may be incomplete. If `isLost` is omitted, it is guessed from the line's text.
   */
  ignore(source: Line, reason: string, isLost?: boolean): void {
    this.countUnusable();
    this.list(source, reason, isLost);
  }

  /**
   * Reports a line that is not imported, like `ignore`, but without counting it towards the limit
   * on unusable lines.
   */
  list(source: Line, reason: string, isLost = isLostStep(source.text, reason)): void {
    this.note(source, reason);
    if (isLost) this.lost++;
    if (isLost && this.unlisted === 0) this.lostLines.add(this.listed.at(-1)!);
  }

  /** Reports an unused line that leaves nothing missing from the import, as in another table. */
  note({ line, text }: Line, reason: string, remedy = REMEDIES.get(reason)): void {
    if (this.listed.length === MAX_LISTED_LINES) this.unlisted++;
    else this.listed.push({ line, text: shownText(text), reason: printable(reason), ...remedy });
  }

  addReading({ line, text }: Line, reading: string, isStep: boolean): void {
    if (this.readings.length < MAX_LISTED_LINES)
      this.readings.push({ line, text: shownText(text), reading: printable(reading), isStep });
  }

  /**
   * The unused lines in the order of reporting. Readers report what stopped them before what they
   * only assumed, so the first lines best explain a refusal.
   */
  inOrderFound(): (IgnoredLine & { isLost: boolean })[] {
    return this.listed
      .filter(({ line }) => line > 0)
      .map((each) => ({
        ...each,
        ...this.source.placeOf(each.line),
        isLost: this.lostLines.has(each),
      }));
  }

  ignored(): IgnoredLine[] {
    const inOrder = [...this.listed].sort((a, b) => a.line - b.line);
    const lines = inOrder.map((each) => ({ ...each, ...this.source.placeOf(each.line) }));
    if (this.unlisted > 0) {
      lines.push({ line: 0, text: count(this.unlisted, 'more line'), reason: 'too many to list' });
    }
    return lines;
  }
}
