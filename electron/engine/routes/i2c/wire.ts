import { bytesToValue, valueToBytes } from '@shared/base/bits';
import type { Failure } from '@shared/base/failure';
import { isEeprom } from '@shared/model/bus-address';
import { inHalfOrder, type WireFormat } from '@shared/model/wire-format';
import type { RegisterWrite } from '@shared/model/write-result';
import type { Adapter } from '../../../hardware/i2c/adapter-limits';
import { busNode, type I2cBus } from '../../../hardware/i2c/clients';
import { askFunctions, lineTo, USUAL_FUNCTIONS, type I2cLine } from '../../../hardware/i2c/line';
import { Errno } from '../../../hardware/system/errno';
import {
  CANNOT_TRANSFER,
  DEVICE_GONE,
  explainI2c,
  explainOpen,
  type ExplainSilence,
} from '../../../hardware/system/explain';
import type { Step } from '../../../hardware/system/steps';
import { decodedAs, failing, type Transaction } from '../../../hardware/system/transaction';
import { wrongGuess, type Registers, type Wire } from '../../ports/wire';

/** The pause after a write to an EEPROM, which NACKs everything during its write cycle. */
const EEPROM_WRITE_MS = 10;

const ADAPTER_DIFFERS = wrongGuess('The I2C adapter');

export interface I2cChip {
  bus: I2cBus;
  adapter: Adapter;
  address: number;
  format: WireFormat;
  pointerSize: 4 | 8;
  explainSilence: ExplainSilence;
}

/**
 * Accesses a chip through /dev/i2c-N. The node is open only for each call list, since the
 * kernel cannot remove an adapter that is open: an unbind would hang until sampling stopped.
 */
export class I2cWire implements Wire {
  readonly writesBursts = true;
  private known?: { functions: number; line: I2cLine };

  constructor(private readonly chip: I2cChip) {}

  get needsLock(): boolean {
    const { addressBytes, stopBeforeRead = false } = this.chip.format;
    return this.line.readsInTwo(addressBytes, stopBeforeRead);
  }

  private get line(): I2cLine {
    const { adapter, address, pointerSize } = this.chip;
    const functions = adapter.functions ?? USUAL_FUNCTIONS;
    if (this.known?.functions !== functions)
      this.known = { functions, line: lineTo(address, functions, pointerSize) };
    return this.known.line;
  }

  /** Opens the bus and checks the adapter's name, since another adapter can reuse its number. */
  begin(): Transaction<Failure | undefined> {
    const { bus, adapter } = this.chip;
    const node = busNode(bus.number);
    const steps: Step[] = [
      { op: 'open', path: node },
      // The adapter's sysfs path names both its parent device and its bus number, so this read
      // fails if another device's adapter now has the number.
      { op: 'readFile', path: `${bus.folder ?? ''}/name` },
      { op: 'expect', bytes: Buffer.from(bus.name ?? '') },
    ];
    const asking = adapter.functions === undefined ? askFunctions() : undefined;
    return {
      steps: [...steps, ...(asking?.steps ?? [])],
      decode: (outcomes, at) => {
        const opened = outcomes.result(at) ?? -Errno.ECANCELED;
        if (opened < 0) return explainOpen(node, -opened);
        if (outcomes.result(at + steps.length - 1) !== 0) return DEVICE_GONE;
        const functions = asking?.decode(outcomes, at + steps.length);
        if (functions === undefined) return undefined;
        if (functions < 0) return this.explain(functions);
        adapter.functions = functions;
        return functions & USUAL_FUNCTIONS ? undefined : ADAPTER_DIFFERS;
      },
    };
  }

  longestRead(size: number, needed: number): number {
    const { addressBytes, autoIncrement, stopBeforeRead } = this.chip.format;
    if (!autoIncrement || stopBeforeRead) return 1;
    const limit = this.chip.adapter.readLimit(addressBytes).next(needed * size);
    return Math.floor(Math.min(this.line.longestRead(addressBytes), limit) / size);
  }

  read(address: bigint, { block, from, to }: Registers): Transaction<Failure | undefined> {
    const { format, adapter } = this.chip;
    const { addressBytes, byteOrder, stopBeforeRead = false } = format;
    const size = block.sizes[from]!;
    const length = (to - from) * size;
    const transfer = this.line.read(this.pointerTo(address), length, stopBeforeRead);
    if (!transfer) return failing(CANNOT_TRANSFER);
    const limit = adapter.readLimit(addressBytes);
    return decodedAs(transfer, (bytes) => {
      // Remember a refused length, except with `stopBeforeRead`: those reads cannot be shortened.
      if (bytes === -Errno.EOPNOTSUPP && !stopBeforeRead) limit.refused(length);
      if (typeof bytes === 'number') return this.explain(bytes);
      limit.taken(length);
      for (let index = from, start = 0; index < to; index++, start += size) {
        const value = bytesToValue(bytes.subarray(start, start + size), byteOrder);
        block.values[index] = inHalfOrder(value, size, format);
        block.outcomes[index] = 0;
      }
      return undefined;
    });
  }

  write(writes: readonly RegisterWrite[]): Transaction<Failure | undefined> {
    const bytes = writes.flatMap(({ value, size }) => this.bytesOf(value, size));
    const transfer = this.line.write([...this.pointerTo(writes[0]!.address), ...bytes]);
    if (!transfer) return failing(CANNOT_TRANSFER);
    const pause: Step[] = isEeprom(this.chip) ? [{ op: 'sleep', ms: EEPROM_WRITE_MS }] : [];
    return decodedAs({ ...transfer, steps: [...transfer.steps, ...pause] }, (result) =>
      typeof result === 'number' ? this.explain(result) : undefined,
    );
  }

  expect(value: bigint, bits: bigint, size: number): Step {
    const [bytes, mask] = [this.bytesOf(value, size), this.bytesOf(bits, size)];
    return { op: 'expect', bytes: Buffer.from(bytes), mask: Buffer.from(mask) };
  }

  private bytesOf(value: bigint, size: number): number[] {
    const { format } = this.chip;
    return valueToBytes(inHalfOrder(value, size, format), size, format.byteOrder);
  }

  private pointerTo(address: bigint): number[] {
    return valueToBytes(address, this.chip.format.addressBytes, 'big');
  }

  private explain(negativeErrno: number): Failure {
    return explainI2c(-negativeErrno, this.chip.explainSilence);
  }
}
