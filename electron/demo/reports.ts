import { KERNEL_REPORTS } from '../hardware/system/device-paths';
import type { Clock } from './chips';

const ERROR_LEVEL = 3;
const KEPT_RECORDS = 1000;

/** The demo's /dev/kmsg, /proc/interrupts and /proc/iomem. */
export class DemoReports {
  /** The count of each interrupt, by its handler's name. */
  readonly interrupts = new Map<string, () => number>();
  /** The lines of /proc/iomem. */
  readonly memory: string[] = [];
  /** The records that each reader has yet to read, by descriptor. */
  readonly readers = new Map<number, { path: string; waiting: string[] }>();
  private records: string[] = [];
  private sequence = 0;

  constructor(
    private readonly clock: Clock,
    private readonly onLog: (text: string) => void,
  ) {}

  log(
    text: string,
    { level = ERROR_LEVEL, device }: { level?: number; device?: string } = {},
  ): void {
    this.onLog(text);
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
    const held = {
      [KERNEL_REPORTS.log]: [...this.records],
      [KERNEL_REPORTS.interrupts]: ['  CPU0\n', ...rows],
      [KERNEL_REPORTS.memory]: [...this.memory],
    }[path]!;
    this.readers.set(descriptor, { path, waiting: fromNow ? [] : held });
    return descriptor;
  }

  read(descriptor: number): string | undefined {
    return this.readers.get(descriptor)?.waiting.splice(0).join('');
  }
}
