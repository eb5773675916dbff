import { refusal } from '@shared/failure';
import { checkWrite } from '@shared/layout';
import type { Reading } from '@shared/registers';
import type { WriteResult } from '@shared/writes';
import type { Catalog } from './catalog';
import { readRegister } from './read-plan';
import type { Target } from './targets';

/** The write guard. Every change to hardware passes through here. */
export class Writer {
  allowed = false;

  constructor(private readonly catalog: Catalog) {}

  requireAllowed(): void {
    if (!this.allowed) throw refusal('Writes are off', 'Switch writes on first.');
  }

  /** A write and its read-back, with nothing of ours between them and no read before. */
  write(chipKey: string, address: bigint, value: bigint, seenSize?: number): WriteResult {
    this.requireAllowed();
    const target = this.catalog.confirmedTarget(chipKey, 'writable');
    const size = checkWrite(target.chip, address, value, seenSize);
    const failure = target.port.write(address, value, size);
    if (failure) return { address, size, value, failure };
    return { address, size, value, readBack: this.readBack(target, address, size) };
  }

  private readBack({ chip, noReadBack }: Target, address: bigint, size: number): Reading {
    const reason = chip.readable ? noReadBack : 'this driver cannot read';
    if (reason) return { address, size, problem: { skipped: true, cause: reason } };
    return readRegister(this.catalog, chip.key, address);
  }
}
