import { LocalExecutor } from '../hardware/local/local-executor';
import { DEVICE_EVENTS } from '../hardware/system/device-paths';
import { Errno } from '../hardware/system/errno';
import { baseName, V4L2_CLASS } from '../hardware/sysfs/nodes';
import type { System } from '../hardware/system/system';
import { TRACE_ROOTS } from '../hardware/tracefs/mount';
import type { Clock } from './chips';
import { DemoReports } from './reports';
import { DemoTracefs } from './tracefs';

export type IoctlHandler = (request: number, argument: Buffer) => number;

export interface DemoNode {
  name: string;
  /** The sysfs folder of the device that this node belongs to. */
  parent: string;
  ioctl: IoctlHandler;
}

interface DemoQueue {
  pixels(): Uint8Array;
  release(): void;
}

/** Simulates the parts of Linux that Regscope uses: device nodes, descriptors and sysfs. */
export class DemoKernel implements System {
  readonly simulated = true;
  readonly pointerSize = 8;
  readonly executor: LocalExecutor = new LocalExecutor(this);
  /** Whether the caller has CAP_SYS_ADMIN. */
  sysAdmin = true;
  /** Whether the caller may open device nodes. */
  mayOpen = true;
  /** Every path that was opened, in order. */
  readonly opened: string[] = [];
  readonly descriptors = new Map<number, { path: string; ioctl: IoctlHandler }>();

  readonly devices = new Map<string, IoctlHandler>();
  readonly files = new Map<string, () => string>();
  readonly links = new Map<string, string>();
  readonly writers = new Map<string, (text: string) => unknown>();
  /**
   * The capture queues, by node path. A queue is released when the descriptor that mapped its
   * buffers is closed.
   */
  readonly queues = new Map<string, DemoQueue>();
  /** Memory-mapped registers, by physical address. */
  readonly physical = new Map<bigint, () => number>();
  readonly tracefs: DemoTracefs;
  readonly reports: DemoReports;
  private readonly mappings = new Map<number, DemoQueue>();
  private readonly queueOwners = new Map<number, DemoQueue>();
  private readonly watchers = new Set<() => void>();
  private readonly locks = new Map<number, { path: string; kind: string }>();
  private lastDescriptor = 2;
  private deviceEvents = 0;

  constructor(clock: Clock = () => performance.now()) {
    this.tracefs = new DemoTracefs(clock);
    this.reports = new DemoReports(clock, (text) => this.tracefs.emit('printk/console', text));
    this.files.set(`${TRACE_ROOTS[0]!}/trace_clock`, () => 'local');
    this.files.set(DEVICE_EVENTS, () => String(this.deviceEvents));
    this.files.set('/proc/version', () => 'Linux version simulated');
    this.files.set('/proc/self/status', () => `CapEff:\t${this.sysAdmin ? '1ffffffffff' : '0'}`);
  }

  addNode(entry: string, { name, parent, ioctl }: DemoNode): void {
    this.devices.set(`/dev/${entry}`, ioctl);
    this.files.set(`${V4L2_CLASS}/${entry}/name`, () => name);
    this.links.set(`${V4L2_CLASS}/${entry}/device`, parent);
    this.links.set(`${V4L2_CLASS}/${entry}/device/subsystem`, '/sys/bus/platform');
    this.announce();
  }

  removeNode(entry: string): void {
    this.devices.delete(`/dev/${entry}`);
    this.files.delete(`${V4L2_CLASS}/${entry}/name`);
    this.links.delete(`${V4L2_CLASS}/${entry}/device`);
    this.announce();
  }

  open(path: string): number {
    const ioctl = this.devices.get(path);
    if (!ioctl) return -Errno.ENOENT;
    if (!this.mayOpen) return -Errno.EACCES;
    this.opened.push(path);
    this.descriptors.set(++this.lastDescriptor, { path, ioctl });
    return this.lastDescriptor;
  }

  close(descriptor: number): void {
    this.descriptors.delete(descriptor);
    this.locks.delete(descriptor);
    this.tracefs.close(descriptor);
    this.reports.readers.delete(descriptor);
    this.queueOwners.get(descriptor)?.release();
    this.queueOwners.delete(descriptor);
  }

  map(descriptor: number): number {
    const queue = this.queues.get(this.descriptors.get(descriptor)?.path ?? '');
    if (!queue) return -Errno.ENODEV;
    this.queueOwners.set(descriptor, queue);
    this.mappings.set(++this.lastDescriptor, queue);
    return this.lastDescriptor;
  }

  unmap(mapping: number): void {
    this.mappings.delete(mapping);
  }

  readMapped(mapping: number, start: number, to: Uint8Array): void {
    to.set(
      this.mappings
        .get(mapping)!
        .pixels()
        .subarray(start, start + to.length),
    );
  }

  loadPhysical(address: bigint): number {
    return this.physical.get(address)?.() ?? -Errno.EPERM;
  }

  mayUse(path: string): boolean {
    return this.mayOpen && this.devices.has(path);
  }

  lock(path: string, kind: 'shared' | 'exclusive'): number {
    const others = [...this.locks.values()].filter((lock) => lock.path === path);
    if (others.some((lock) => [lock.kind, kind].includes('exclusive'))) return -Errno.EAGAIN;
    this.locks.set(++this.lastDescriptor, { path, kind });
    return this.lastDescriptor;
  }

  ioctl(descriptor: number, request: number, argument: Buffer | number): number {
    const file = this.descriptors.get(descriptor);
    if (!file) return -Errno.EBADF;
    if (this.devices.get(file.path) !== file.ioctl) return -Errno.ENODEV;
    return typeof argument === 'number' ? -Errno.ENOTTY : file.ioctl(request, argument);
  }

  writeText(path: string, text: string): number {
    if (this.tracefs.write(path, text)) return 0;
    const write = this.writers.get(path);
    if (!write) return -Errno.ENOENT;
    if (!this.sysAdmin) return -Errno.EACCES;
    const result = write(text);
    return typeof result === 'number' ? result : 0;
  }

  makeTraceInstance(folder: string): number {
    return this.sysAdmin ? this.tracefs.make(folder, ++this.lastDescriptor) : -Errno.EACCES;
  }

  /** The demo's tracefs is always mounted. */
  mountTracefs(): number {
    return -Errno.EBUSY;
  }

  removeTraceInstance(folder: string): number {
    return this.tracefs.remove(folder);
  }

  openReport(path: string, fromNow = false): number {
    return this.sysAdmin ? this.reports.open(path, ++this.lastDescriptor, fromNow) : -Errno.EPERM;
  }

  readWaiting(descriptor: number): string | number {
    return this.reports.read(descriptor) ?? this.tracefs.read(descriptor);
  }

  readText(path: string): string | undefined {
    return this.files.get(path)?.();
  }

  list(folder: string): string[] {
    const inside = [...this.files.keys(), ...this.tracefs.instances.keys()].filter((path) =>
      path.startsWith(`${folder}/`),
    );
    const depth = folder.split('/').length + 1;
    return [...new Set(inside.map((path) => baseName(path.split('/', depth).join('/'))))];
  }

  resolve(path: string): string | undefined {
    return this.devices.has(path) ? path : this.links.get(path);
  }

  watchDevices(changed: () => void): () => void {
    this.watchers.add(changed);
    return () => this.watchers.delete(changed);
  }

  private announce(): void {
    this.deviceEvents++;
    for (const changed of this.watchers) changed();
  }
}
