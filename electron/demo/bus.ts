import { Errno } from '../hardware/errno';
import type { DemoChip } from './chips';

export interface BusChip {
  chip: DemoChip;
  answers?: () => boolean;
}

/** The demo board's I2C bus. It counts accesses, the bridge's too, for tests to check. */
export class DemoBus {
  readonly counts = { reads: 0, writes: 0 };
  readonly silenced = new Set<number>();

  constructor(private readonly chips: Record<number, BusChip>) {}

  private reach(address: number): DemoChip | undefined {
    const entry = this.chips[address];
    const silent = this.silenced.has(address) || entry?.answers?.() === false;
    return silent ? undefined : entry?.chip;
  }

  /** The value, or a negative errno. */
  read(address: number, register: number): number {
    const chip = this.reach(address);
    if (!chip) return -Errno.ENXIO;
    this.counts.reads++;
    return chip.read(register);
  }

  write(address: number, register: number, value: number): number {
    const chip = this.reach(address);
    if (!chip) return -Errno.ENXIO;
    this.counts.writes++;
    chip.write(register, value);
    return 0;
  }
}
