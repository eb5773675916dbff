// Collects what a log shows about each device, and keeps that apart from what is only likely.
import { count, grouped, printable } from '../../base/text';

export interface Observation {
  text: string;
  /** How often the log shows it. The kernel limits the rate of its messages, so there may be more. */
  times: number;
  /** The number of the first line that shows it. */
  line: number;
}

export interface LogFinding {
  /** The device or the scan that the finding is about. */
  name: string;
  observed: Observation[];
  /** Whole sentences on what the observations point to, the best supported first. */
  likely: string[];
}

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

  observe(name: string, text: string, line: number, times = 1): void {
    const subject = this.subjectOf(name);
    if (!subject) return;
    const known = subject.observed.get(text);
    if (known) known.times += times;
    else if (subject.observed.size < MOST_KINDS) subject.observed.set(text, { text, times, line });
    else (subject.unlisted ??= { text: 'other messages', times: 0, line }).times += times;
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

export function describeObservation({ text, times, line }: Observation): string {
  return `${text} (${times > 1 ? `${count(times, 'time')}, from ` : ''}line ${grouped(line)})`;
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
