/**
 * The one seam between Regscope and the machine. Linux implements it, and so does the demo board.
 * Calls that return a number give a negative errno on failure, as the kernel does.
 */
export interface System {
  readonly simulated: boolean;
  /** Structs that hold pointers or longs differ between 32-bit and 64-bit processes. */
  readonly pointerSize: 4 | 8;
  open(path: string): number;
  /** Whether the caller's user may open a device node. It opens nothing. */
  mayUse(path: string): boolean;
  close(descriptor: number): void;
  ioctl(descriptor: number, request: number, argument: Buffer | number): number;
  /** Where the kernel finds a buffer, for structs that point to one. */
  addressOf(buffer: Buffer): bigint;
  /** The trimmed text of a sysfs or proc file. */
  readText(path: string): string | undefined;
  /** Only `power/control` files can be written. */
  writeText(path: string, text: string): number;
  /**
   * Locks a device's `power` folder or its `power/control`, without waiting. Gives a descriptor; the
   * lock ends when that is closed, or with the process.
   */
  lock(path: string, kind: 'shared' | 'exclusive'): number;
  list(folder: string): string[];
  /** The path with its symbolic links followed. */
  resolve(path: string): string | undefined;
  /** Calls back when device nodes may have changed. Returns a function that stops it. */
  watchDevices(changed: () => void): () => void;
}
