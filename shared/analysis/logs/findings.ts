// Collects what a log shows about each device, and keeps that apart from what is only likely.
import { count, printable } from '../../base/text';
import type { LogFinding, Observation } from '../../model/receivers/receiver-report';

interface Subject {
  observed: Map<string, Observation>;
  /** How many observations support each sentence. */
  likely: Map<string, number>;
  /** The kinds of observation beyond `MOST_KINDS`. */
  unlisted?: Observation;
}

/** A failing link can give a new error word in each of a million lines. */
const MOST_KINDS = 40;
const MOST_SUBJECTS = 100;

export class Findings {
  private readonly subjects = new Map<string, Subject>();

  /** `placeOf` says where the line with this number, counted from 1, is from. */
  constructor(private readonly placeOf: (line: number) => string) {}

  observe(name: string, text: string, line: number, times = 1): void {
    const subject = this.subjectOf(name);
    if (!subject) return;
    const known = subject.observed.get(text);
    if (known) return void (known.times += times);
    const where = this.placeOf(line);
    if (subject.observed.size < MOST_KINDS) subject.observed.set(text, { text, times, where });
    else (subject.unlisted ??= { text: 'other messages', times: 0, where }).times += times;
  }

  /** Records a driver's counter. It is printed again and again, so its highest value counts. */
  observeCounter(name: string, text: string, line: number, times: number): void {
    const earlier = this.subjects.get(name)?.observed.get(text)?.times ?? 0;
    this.observe(name, text, line, Math.max(times - earlier, 0));
  }

  suspect(name: string, sentence: string, times = 1): void {
    const likely = this.subjectOf(name)?.likely;
    likely?.set(sentence, (likely.get(sentence) ?? 0) + times);
  }

  list(): LogFinding[] {
    return [...this.subjects].map(([name, { observed, likely, unlisted }]) => ({
      name,
      observed: [...observed.values(), ...(unlisted ? [unlisted] : [])],
      likely: [...likely].sort(([, a], [, b]) => b - a).map(([sentence]) => sentence),
    }));
  }

  private subjectOf(name: string): Subject | undefined {
    if (!this.subjects.has(name) && this.subjects.size < MOST_SUBJECTS)
      this.subjects.set(name, { observed: new Map(), likely: new Map() });
    return this.subjects.get(name);
  }
}

export function describeObservation({ text, times, where }: Observation): string {
  return `${text} (${times > 1 ? `${count(times, 'time')}, from ` : ''}${where})`;
}

/** Formats findings as plain text that can be pasted into a mail. */
export function findingsAsText(findings: readonly LogFinding[]): string {
  const sections = findings.map(({ name, observed, likely }) => [
    name,
    ...observed.map((each) => `  seen:   ${describeObservation(each)}`),
    ...likely.map((sentence) => `  likely: ${sentence}`),
  ]);
  return sections.map((lines) => lines.map(printable).join('\n')).join('\n\n');
}
