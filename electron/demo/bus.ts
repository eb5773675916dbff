import { Errno } from '../hardware/errno';
import type { DemoChip } from './chips';

export interface BusChip {
  chip: DemoChip;
  addressBytes?: number;
  answers?: () => boolean;
}

/** The demo board's I2C bus. It counts accesses, the bridge's too, for tests to check. */
export class DemoBus {
  readonly counts = { reads: 0, writes: 0 };
  readonly silenced = new Set<number>();
  /** Each chip's register pointer, which moves on with every byte. */
  private readonly pointers = new Map<number, number>();

  constructor(readonly chips: Record<number, BusChip>) {}

  /** A write message: the register's address, then any values. Gives 0 or a negative errno. */
  send(address: number, bytes: Uint8Array): number {
    const found = this.reach(address);
    if (!found) return -Errno.ENXIO;
    const { chip, addressBytes = 1 } = found;
    let register = 0;
    bytes.forEach((byte, index) => {
      if (index < addressBytes) this.pointers.set(address, (register = register * 256 + byte));
      else chip.write(this.advance(address, addressBytes), byte);
    });
    if (bytes.length > addressBytes) this.counts.writes++;
    return 0;
  }

  receive(address: number, bytes: Uint8Array): number {
    const found = this.reach(address);
    if (!found) return -Errno.ENXIO;
    this.counts.reads++;
    for (let index = 0; index < bytes.length; index++)
      bytes[index] = found.chip.read(this.advance(address, found.addressBytes ?? 1));
    return 0;
  }

  /** The value, or a negative errno. */
  read(address: number, register: number): number {
    const value = new Uint8Array(1);
    return this.send(address, Uint8Array.of(register)) || this.receive(address, value) || value[0]!;
  }

  write(address: number, register: number, value: number): number {
    return this.send(address, Uint8Array.of(register, value));
  }

  private reach(address: number): BusChip | undefined {
    const found = this.chips[address];
    return this.silenced.has(address) || found?.answers?.() === false ? undefined : found;
  }

  private advance(address: number, addressBytes: number): number {
    const register = (this.pointers.get(address) ?? 0) % 256 ** addressBytes;
    this.pointers.set(address, register + 1);
    return register;
  }
}
