import { KERNEL_REPORTS } from '../hardware/system/device-paths';
import type { Clock } from './chips';

const ERROR_LEVEL = 3;
const KEPT_RECORDS = 1000;

/** The demo's /dev/kmsg and /proc/interrupts. */
export class DemoReports {
  /** The count of each interrupt, by its handler's name. */
  readonly interrupts = new Map<string, () => number>();
  /** The records that each reader has yet to read, by descriptor. */
  readonly readers = new Map<number, { path: string; waiting: string[] }>();
  private records: string[] = [];
  private sequence = 0;

  constructor(private readonly clock: Clock) {}

  log(
    text: string,
    { level = ERROR_LEVEL, device }: { level?: number; device?: string } = {},
  ): void {
    const head = [level, this.sequence++, Math.round(this.clock() * 1000), '-'].join();
    const record = `${head};${text}\n${device ? ` DEVICE=+platform:${device}\n` : ''}`;
    this.records = [...this.records.slice(1 - KEPT_RECORDS), record];
    for (const { path, waiting } of this.readers.values())
      if (path === KERNEL_REPORTS.log) waiting.push(record);
  }

  open(path: string, descriptor: number, fromNow: boolean): number {
    const rows = [...this.interrupts].map(
      ([name, total], index) => ` ${40 + index}: ${total()}  demo  ${name}\n`,
    );
    const held = path === KERNEL_REPORTS.log ? [...this.records] : ['  CPU0\n', ...rows];
    this.readers.set(descriptor, { path, waiting: fromNow ? [] : held });
    return descriptor;
  }

  read(descriptor: number): string | undefined {
    return this.readers.get(descriptor)?.waiting.splice(0).join('');
  }
}
