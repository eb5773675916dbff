import {
  DEVICE_NODE,
  isKernelReport,
  isWritable,
  LOCKABLE,
  TRACE_INSTANCE,
  watchDeviceEvents,
} from '../hardware/system/device-paths';
import { Errno } from '../hardware/system/errno';
import type { Executor } from '../hardware/system/executor';
import { answerOf, type IoctlShape } from '../hardware/system/steps';
import type { System } from '../hardware/system/system';
import type { Connection } from './connection';
import { OpenMode, Lock, MAPPINGS, Question, type Steps } from './steps';
import { StubExecutor } from './stub-executor';
import { SysfsCache } from './sysfs-cache';

/** The `System` of a remote board. The stub on the board makes each system call. */
export class StubSystem implements System {
  readonly simulated = false;
  readonly pointerSize: 4 | 8;
  readonly executor: Executor;
  private readonly sysfs: SysfsCache;
  private readonly mappings = new Set<number>();
  private readonly paths = new Map<number, string>();

  constructor(private readonly connection: Connection) {
    this.pointerSize = connection.processor.pointerSize;
    this.sysfs = new SysfsCache(connection);
    this.executor = new StubExecutor(connection, this.sysfs, this.paths);
  }

  open(path: string, withoutWaiting = false): number {
    if (!DEVICE_NODE.test(path)) return -Errno.EINVAL;
    const mode = withoutWaiting ? OpenMode.bothWithoutWaiting : OpenMode.both;
    const [descriptor] = this.results(path, (steps) => steps.open(path, mode, true));
    if (descriptor >= 0) this.paths.set(descriptor, path);
    return descriptor;
  }

  close(descriptor: number): void {
    this.paths.delete(descriptor);
    this.results(undefined, (steps) => [steps.use(descriptor), steps.close()]);
  }

  ioctl(
    descriptor: number,
    request: number,
    argument: Buffer | number,
    shape: IoctlShape = {},
  ): number {
    const outcomes = this.executor.run({
      steps: [
        { op: 'use', descriptor },
        { op: 'ioctl', request, argument, shape },
      ],
    });
    if ('cause' in outcomes) return -Errno.ETIMEDOUT;
    if (typeof argument !== 'number') outcomes.data(1).copy(argument, answerOf(argument, shape)[0]);
    return outcomes.result(1) ?? -Errno.EBADF;
  }

  map(descriptor: number, offset: number, length: number): number {
    let mapping = 0;
    while (this.mappings.has(mapping)) mapping++;
    if (mapping === MAPPINGS) return -Errno.ENOMEM;
    const result = this.results(this.paths.get(descriptor), (steps) => [
      steps.use(descriptor),
      steps.map(mapping, offset, length),
    ]).at(-1)!;
    if (result >= 0) this.mappings.add(mapping);
    return result < 0 ? result : mapping;
  }

  unmap(mapping: number): void {
    this.mappings.delete(mapping);
    this.results(undefined, (steps) => steps.map(mapping, 0, 0));
  }

  mayUse(path: string): boolean {
    return DEVICE_NODE.test(path) && this.sysfs.ask(Question.access, path) !== undefined;
  }

  readText(path: string): string | undefined {
    return this.sysfs.ask(Question.read, path)?.trim();
  }

  writeText(path: string, text: string): number {
    if (!isWritable(path)) return -Errno.EINVAL;
    this.sysfs.clear();
    return Math.min(
      0,
      ...this.results(path, (steps) => [steps.open(path, OpenMode.write), steps.write(text)]),
    );
  }

  makeTraceInstance(folder: string): number {
    if (!TRACE_INSTANCE.test(folder)) return -Errno.EINVAL;
    return this.results(undefined, (steps) => [
      steps.makeFolder(folder),
      steps.open(`${folder}/trace_pipe`, OpenMode.readWithoutWaiting, true),
    ]).at(-1)!;
  }

  removeTraceInstance(folder: string): number {
    if (!TRACE_INSTANCE.test(folder)) return -Errno.EINVAL;
    return this.results(undefined, (steps) => steps.removeFolder(folder))[0];
  }

  mountTracefs(isMounted: boolean): number {
    return this.results(undefined, (steps) => steps.mountTracefs(isMounted))[0];
  }

  openReport(path: string, fromNow = false): number {
    if (!isKernelReport(path)) return -Errno.EINVAL;
    return this.openAnd(path, OpenMode.readWithoutWaiting, (steps) => fromNow && steps.seekEnd());
  }

  readWaiting(descriptor: number): string | number {
    const steps = this.connection.newSteps();
    steps.use(descriptor);
    const index = steps.read();
    const outcomes = this.connection.run(steps);
    if ('cause' in outcomes) return -Errno.ETIMEDOUT;
    return (outcomes.result(index) ?? -Errno.EBADF) || outcomes.data(index).toString('latin1');
  }

  lock(path: string, kind: 'shared' | 'exclusive'): number {
    if (!LOCKABLE.test(path)) return -Errno.EINVAL;
    this.sysfs.clear();
    return this.openAnd(path, OpenMode.read, (steps) => steps.flock(Lock[kind]));
  }

  list(folder: string): string[] {
    return this.sysfs.list(folder);
  }

  resolve(path: string): string | undefined {
    return this.sysfs.ask(Question.resolve, path);
  }

  watchDevices(changed: () => void): () => void {
    // Also report a change when a hung driver returns: its device may have been listed as failing.
    this.connection.lanes.onRecovery = changed;
    const stop = watchDeviceEvents((path) => this.readText(path), changed);
    return () => {
      this.connection.lanes.onRecovery = undefined;
      stop();
    };
  }

  /** Opens a file and runs the step that `write` adds. If that fails, closes the file again. */
  private openAnd(path: string, mode: number, write: (steps: Steps) => unknown): number {
    const [descriptor, result = 0] = this.results(undefined, (steps) => [
      steps.open(path, mode, true),
      write(steps),
    ]);
    if (result >= 0) return descriptor;
    this.close(descriptor);
    return result;
  }

  /** Runs the steps that `write` adds, in one round trip. Returns the results of those that ran. */
  private results(
    node: string | undefined,
    write: (steps: Steps) => unknown,
  ): [number, ...number[]] {
    const steps = this.connection.newSteps();
    write(steps);
    const { count } = steps;
    const outcomes = this.sysfs.run(steps, { node });
    if ('cause' in outcomes) return [-Errno.ETIMEDOUT];
    const results = Array.from({ length: count }, (_, index) => outcomes.result(index));
    return results.filter((result) => result !== undefined) as [number];
  }
}
