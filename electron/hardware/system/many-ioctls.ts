import { Errno } from './errno';
import { Flag, type CallList, type Step } from './steps';
import type { System } from './system';

export interface Answer<T> {
  argument: T;
  result: number;
}

/**
 * How many indexes of an enumeration ioctl, such as VIDIOC_ENUM_FMT, are tried in one call list.
 */
const AT_ONCE = 16;
/** Limits the length of an enumeration, in case a driver never returns EINVAL to end it. */
const MOST_ENTRIES = 256;

/** Calls one ioctl with each argument of each list. On a board this takes a single round trip. */
function ioctlLists<T extends Buffer | number>(
  { executor }: System,
  descriptor: number,
  request: number,
  lists: readonly T[][],
  {
    ignoresErrors,
  }: { /** If false, each list stops at its first failed call. */ ignoresErrors: boolean },
): Answer<T>[][] {
  const flags = ignoresErrors ? Flag.mayFail : 0;
  const callLists = lists.map((list): CallList => {
    const calls = list.map((argument): Step => ({
      op: 'ioctl',
      request,
      argument,
      shape: {},
      flags,
    }));
    return { steps: [{ op: 'use', descriptor }, ...calls] };
  });
  return executor.runAll(callLists).map((outcomes, at) => {
    const answers = lists[at]!.map((argument, index) => {
      const result = 'cause' in outcomes ? undefined : outcomes.result(index + 1);
      if (!('cause' in outcomes) && typeof argument !== 'number' && (result ?? -1) >= 0)
        outcomes.data(index + 1).copy(argument);
      return { argument, result: result ?? -Errno.ETIMEDOUT };
    });
    const failed = ignoresErrors ? -1 : answers.findIndex(({ result }) => result < 0);
    return failed === -1 ? answers : answers.slice(0, failed + 1);
  });
}

/** Calls one ioctl with each of `count` arguments, and continues after a failed call. */
export function ioctlWithEach<T extends Buffer | number>(
  system: System,
  descriptor: number,
  request: number,
  count: number,
  argumentAt: (index: number) => T,
): Answer<T>[] {
  const list = Array.from({ length: count }, (_, index) => argumentAt(index));
  return ioctlLists(system, descriptor, request, [list], { ignoresErrors: true })[0]!;
}

/**
 * Runs one or more V4L2-style enumerations, which call an ioctl with index 0, 1, 2 and so on. The
 * last answer of each list is the failed call that ended it.
 */
export function enumerate(
  system: System,
  descriptor: number,
  request: number,
  ...argumentsAt: ((index: number) => Buffer)[]
): Answer<Buffer>[][] {
  const all = argumentsAt.map((argumentAt) => ({ argumentAt, answers: [] as Answer<Buffer>[] }));
  for (let first = 0, open = all; open.length > 0 && first < MOST_ENTRIES; first += AT_ONCE) {
    const lists = open.map(({ argumentAt }) =>
      Array.from({ length: AT_ONCE }, (_, at) => argumentAt(first + at)),
    );
    const given = ioctlLists(system, descriptor, request, lists, { ignoresErrors: false });
    open.forEach(({ answers }, at) => answers.push(...given[at]!));
    open = open.filter(({ answers }) => answers.at(-1)!.result >= 0);
  }
  return all.map(({ answers }) => answers);
}
