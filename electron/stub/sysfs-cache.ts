import type { Failure } from '@shared/base/failure';
import { I2C_DEVICES } from '../hardware/sysfs/bus-folders';
import { MEDIA_DEVICES } from '../hardware/media/topology';
import { V4L2_CLASS } from '../hardware/sysfs/nodes';
import { steadyMs } from '../hardware/system/clock';
import type { Connection, RunOptions } from './connection';
import type { BatchOutcomes } from './outcomes';
import { Question, type Steps } from './steps';

const { read, resolve, access } = Question;
const POWER_STATUS = '/power/runtime_status';

type Questions = (readonly [question: number, suffix: string])[];

/**
 * For each sysfs folder, the files to read and the links to resolve in advance under each of its
 * entries. Any other query costs a round trip to the board.
 */
const SURVEYS: Record<string, Questions> = {
  [V4L2_CLASS]: [
    [resolve, ''],
    [read, '/dev'],
    [read, '/name'],
    [resolve, '/device'],
    [resolve, '/device/driver'],
    [resolve, '/device/subsystem'],
  ],
  [I2C_DEVICES]: [
    [resolve, ''],
    [resolve, '/driver'],
    [resolve, '/atr_device'],
    [read, '/name'],
    [read, '/modalias'],
    [read, POWER_STATUS],
  ],
  [MEDIA_DEVICES]: [
    [resolve, ''],
    [read, '/model'],
  ],
  '/dev': [[access, '']],
};
const FILES = ['/proc/sys/kernel/osrelease', '/proc/self/status', '/proc/self/uid_map'];

/** How long prefetched data stays valid. A board's devices are checked no more often than this. */
const SURVEY_HOLDS_MS = 1000;
/**
 * How long a cached runtime PM status stays valid. It is short because chips suspend and resume by
 * themselves.
 */
const POWER_HOLDS_MS = 50;

interface Survey {
  /**
   * The results of sysfs queries, keyed by operation (a `Question`) and path. An undefined value
   * means that the query failed.
   */
  answers: Map<string, string | undefined>;
  folders: Map<string, string[]>;
  /** The paths of the `runtime_status` files of the chips that support runtime PM. */
  powerFiles: string[];
  takenAt: number;
  powerReadAt: number;
}

function textOf(outcomes: BatchOutcomes, index: number): string | undefined {
  return outcomes.result(index) === 0 ? String(outcomes.data(index)) : undefined;
}

/** Caches the query results for a sysfs folder entry, under its path and its link's target. */
function keepEntry(
  { answers, powerFiles }: Survey,
  path: string,
  questions: Questions,
  given: (string | undefined)[],
): void {
  const answerTo = (question: number, wanted: string): string | undefined =>
    given[questions.findIndex(([kind, suffix]) => kind === question && suffix === wanted)];
  const [target, numbers] = [answerTo(resolve, ''), answerTo(read, '/dev')];
  questions.forEach(([question, suffix], index) => {
    answers.set(`${question}${path}${suffix}`, given[index]);
    if (target !== undefined) answers.set(`${question}${target}${suffix}`, given[index]);
  });
  // Also cache /sys/dev/char/MAJOR:MINOR, through which a media graph's nodes are looked up.
  if (numbers !== undefined) answers.set(`${resolve}/sys/dev/char/${numbers.trim()}`, target);
  const status = answerTo(read, POWER_STATUS)?.trim() ?? 'unsupported';
  if (status !== 'unsupported') powerFiles.push(`${target ?? path}${POWER_STATUS}`);
}

/** Whether the prefetched folder listings show that this path does not exist. */
function isAbsent({ folders }: Survey, path: string): boolean {
  return [...folders].some(
    ([folder, names]) =>
      path.startsWith(`${folder}/`) &&
      !names.includes(path.slice(folder.length + 1).split('/')[0]!),
  );
}

/** Caches reads of a board's sysfs files. `prefetch` gets most of them in one round trip. */
export class SysfsCache {
  private last?: Survey;
  /**
   * Keeps the cache from expiring during a scan, which would then need a round trip for each file.
   */
  private isInUse = false;

  constructor(private readonly connection: Connection) {}

  private get current(): Survey | undefined {
    const isRecent = steadyMs() - (this.last?.takenAt ?? 0) < SURVEY_HOLDS_MS;
    return isRecent || this.isInUse ? this.last : undefined;
  }

  ask(question: number, path: string): string | undefined {
    const { current } = this;
    const key = `${question}${path}`;
    const isOld = current?.powerFiles.includes(path) && !this.hasPowerStates(current);
    if (current?.answers.has(key) && !isOld) return current.answers.get(key);
    if (current && isAbsent(current, path)) return undefined;
    const steps = this.connection.newSteps();
    steps.ask(question, path);
    const outcomes = this.run(steps);
    const answer = 'cause' in outcomes ? undefined : textOf(outcomes, 0);
    // Cache only link targets. A file's content is read again each time, since it may change.
    if (question === resolve) current?.answers.set(key, answer);
    return answer;
  }

  list(folder: string): string[] {
    const known = this.current?.folders.get(folder);
    if (known) return known;
    const steps = this.connection.newSteps();
    const index = steps.survey(folder, []);
    const outcomes = this.connection.run(steps);
    return 'cause' in outcomes ? [] : [...outcomes.entries(index, 0)].map(([name]) => name).sort();
  }

  /**
   * Runs a batch. The batch may wake chips, so while the cache is valid, their runtime PM status is
   * read again in the same round trip.
   */
  run(steps: Steps, options?: RunOptions): BatchOutcomes | Failure {
    const { current } = this;
    const indexes = current?.powerFiles.map((path) => steps.beginList().ask(read, path)) ?? [];
    const outcomes = this.connection.run(steps, options);
    if (!current) return outcomes;
    current.powerReadAt = 'cause' in outcomes ? -Infinity : steadyMs();
    if ('cause' in outcomes) return outcomes;
    current.powerFiles.forEach((path, at) =>
      current.answers.set(`${read}${path}`, textOf(outcomes, indexes[at]!)),
    );
    return outcomes;
  }

  /**
   * Fills the cache if it has expired. The cache then stays valid at least until the next `await`.
   */
  prefetch(): void {
    if (!this.current) this.last = this.survey();
    if (!this.isInUse) queueMicrotask(() => (this.isInUse = false));
    this.isInUse = true;
  }

  clear(): void {
    this.last = undefined;
  }

  private survey(): Survey | undefined {
    const steps = this.connection.newSteps();
    const folders = Object.entries(SURVEYS);
    for (const [folder, questions] of folders) steps.beginList().survey(folder, questions);
    const files = FILES.map((path) => ({ path, index: steps.beginList().ask(read, path) }));
    const outcomes = this.connection.run(steps);
    if ('cause' in outcomes) return undefined;
    const takenAt = steadyMs();
    const survey: Survey = {
      answers: new Map(files.map(({ path, index }) => [`${read}${path}`, textOf(outcomes, index)])),
      folders: new Map(),
      powerFiles: [],
      takenAt,
      powerReadAt: takenAt,
    };
    folders.forEach(([folder, questions], index) => {
      // Do not cache a listing that failed half-way. Its files will be queried one by one.
      if (outcomes.result(index) !== 0 && outcomes.data(index).length > 0) return;
      const entries = [...outcomes.entries(index, questions.length)];
      survey.folders.set(folder, entries.map(([name]) => name).sort());
      for (const [name, given] of entries) keepEntry(survey, `${folder}/${name}`, questions, given);
    });
    return survey;
  }

  private hasPowerStates({ powerReadAt }: Survey): boolean {
    return steadyMs() - powerReadAt < POWER_HOLDS_MS;
  }
}
