import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { refusal } from '@shared/failure';
import { checkEeprom, checkWrite } from '@shared/layout';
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
  write({
    chip,
    address,
    value,
    seenSize,
    eepromConfirmed,
  }: PayloadOf<EngineCalls['write']>): WriteResult {
    this.requireAllowed();
    const target = this.catalog.confirmedTarget(chip, 'writable');
    checkEeprom(target.chip, eepromConfirmed);
    const size = checkWrite(target.chip, address, value, seenSize);
    const failure = target.port.write(address, value, size);
    if (failure) return { address, size, value, failure };
    return { address, size, value, readBack: this.readBack(target, address, size) };
  }

  private readBack({ chip, noReadBack }: Target, address: bigint, size: number): Reading {
    const skipped = (cause: string): Reading => ({
      address,
      size,
      problem: { skipped: true, cause },
    });
    if (!chip.readable) return skipped('this driver cannot read');
    if (noReadBack) return skipped('this chip reads from other registers than it writes');
    return readRegister(this.catalog, chip.key, address);
  }
}
