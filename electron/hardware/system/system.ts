import type { Executor } from './executor';
import type { IoctlShape } from './steps';

/**
 * The system calls through which Regscope reaches hardware. Implemented for local Linux, the
 * simulated demo board and a remote board. A numeric result is a negative errno on failure.
 */
export interface System {
  readonly simulated: boolean;
  /** The size of a pointer in bytes. Structs that hold pointers or longs depend on it. */
  readonly pointerSize: 4 | 8;
  /**
   * Runs call lists: groups of calls that belong together, such as all the calls of a register
   * access.
   */
  readonly executor: Executor;
  /** Opens a device node. `withoutWaiting` sets O_NONBLOCK, so VIDIOC_DQBUF can return EAGAIN. */
  open(path: string, withoutWaiting?: boolean): number;
  close(descriptor: number): void;
  ioctl(descriptor: number, request: number, argument: Buffer | number, shape?: IoctlShape): number;
  /** Maps a capture buffer read-only, and returns a handle for `unmap` and `readMapped`. */
  map(descriptor: number, offset: number, length: number): number;
  unmap(mapping: number): void;
  /**
   * Copies bytes from a mapping into `to`. Absent on a remote board, where the capture loop fetches
   * the bytes itself.
   */
  readMapped?(mapping: number, start: number, to: Uint8Array): void;
  /** Performs a `load` step. Absent on a remote board, where the stub does that. */
  loadPhysical?(address: bigint): number;
  /** Whether the user has permission to read and write a device node. Does not open the node. */
  mayUse(path: string): boolean;
  /** The trimmed text of a sysfs or proc file. */
  readText(path: string): string | undefined;
  /**
   * Writes a sysfs or tracefs file. Allowed only for `power/control`, I2C driver binding and
   * Regscope's own trace instances.
   */
  writeText(path: string, text: string): number;
  /**
   * Creates a tracefs instance, and returns a descriptor of its `trace_pipe`. The instance cannot
   * be removed while that descriptor is open.
   */
  makeTraceInstance(folder: string): number;
  removeTraceInstance(folder: string): number;
  /** Mounts or unmounts tracefs, as `TRACEFS_MOUNT` says. An unmount fails while a trace runs. */
  mountTracefs(isMounted: boolean): number;
  /** Opens one of `KERNEL_REPORTS` for `readWaiting`. `fromNow` skips what it holds already. */
  openReport(path: string, fromNow?: boolean): number;
  /** Reads the text that is waiting in a `trace_pipe` or a report, up to a limit. Never blocks. */
  readWaiting(descriptor: number): string | number;
  /**
   * Takes a flock on a device's file or folder in sysfs, without waiting, and returns a descriptor.
   * The lock is released when that descriptor is closed or the process ends.
   */
  lock(path: string, kind: 'shared' | 'exclusive'): number;
  list(folder: string): string[];
  /** The path with its symbolic links followed. */
  resolve(path: string): string | undefined;
  /** Calls `changed` when device nodes may have changed. Returns a function that stops watching. */
  watchDevices(changed: () => void): () => void;
}
