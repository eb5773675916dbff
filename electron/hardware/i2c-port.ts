import { bytesToValue, valueToBytes } from '@shared/bits';
import { FailureError, type Failure } from '@shared/failure';
import { isEeprom, type BusAddress } from '@shared/i2c';
import type { WireFormat } from '@shared/profiles/i2c-profile';
import type { RegisterRange } from '@shared/profiles/profile';
import { findSpan } from '@shared/ranges';
import { setProblem, type RegisterBlock } from '@shared/registers';
import type { Descriptors } from './descriptors';
import { explainI2c, type ExplainSilence } from './explain';
import { openLine, type I2cLine } from './i2c-bus';
import { busNode } from './i2c-clients';
import type { RegisterPort } from './register-port';

/** An EEPROM answers nobody while it stores a write. */
const EEPROM_WRITE_MS = 10;

/** A chip through /dev/i2c-N. */
export class I2cPort implements RegisterPort {
  private line!: I2cLine;
  private descriptor?: number;

  constructor(
    private readonly nodes: Descriptors,
    private readonly chip: BusAddress,
    private readonly format: WireFormat,
    private readonly reach: readonly RegisterRange[],
    private readonly explainSilence: ExplainSilence,
  ) {}

  /** A bus address cannot shift as an index can, so it is enough that the bus is there. */
  confirmIdentity(): void {
    const descriptor = this.nodes.get(busNode(this.chip.bus));
    if (descriptor === this.descriptor) return;
    const line = openLine(this.nodes.system, descriptor, this.chip.address);
    if (typeof line === 'number') throw new FailureError(this.explain(line));
    this.line = line;
    this.descriptor = descriptor;
  }

  read(block: RegisterBlock, from: number, to: number, deadline: number): number {
    const page = this.pageOf(block.addresses[from]!);
    let end = from + 1;
    if (this.format.pageSelector) {
      while (end < to && this.pageOf(block.addresses[end]!) === page) end++;
    } else {
      end = to;
    }
    let next = from;
    const failure = this.onPage(page, () => {
      do next = this.readRun(block, next, end, deadline);
      while (next < end && performance.now() < deadline);
      return undefined;
    });
    if (!failure) return next;
    const failedTo = next > from ? next : end;
    for (let index = from; index < failedTo; index++) setProblem(block, index, failure);
    return failedTo;
  }

  write(address: bigint, value: bigint, size: number): Failure | undefined {
    const failure = this.onPage(this.pageOf(address), () => this.send(address, value, size));
    if (isEeprom(this.chip))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, EEPROM_WRITE_MS);
    return failure;
  }

  /** One burst if it works. If not, single reads find out which registers fail. */
  private readRun(block: RegisterBlock, from: number, to: number, deadline: number): number {
    const end = this.burstEnd(block, from, to);
    if (end - from > 1 && !this.fetch(block, from, end)) return end;
    for (let index = from; index < end; index++) {
      const failure = this.fetch(block, index, index + 1);
      if (failure) setProblem(block, index, failure);
      if (performance.now() > deadline) return index + 1;
    }
    return end;
  }

  private burstEnd({ addresses }: RegisterBlock, from: number, to: number): number {
    const { addressBytes, autoIncrement, stopBeforeRead } = this.format;
    const range = findSpan(this.reach, addresses[from]!)!;
    const most =
      autoIncrement && !stopBeforeRead
        ? Math.floor(this.line.longestRead(addressBytes) / range.size)
        : 1;
    const follows = (index: number): boolean =>
      addresses[index]! <= range.last &&
      addresses[index]! - addresses[index - 1]! === BigInt(range.step);
    let end = from + 1;
    while (end < to && end - from < most && follows(end)) end++;
    return end;
  }

  private fetch(block: RegisterBlock, from: number, to: number): Failure | undefined {
    const size = block.sizes[from]!;
    const bytes = this.receive(block.addresses[from]!, (to - from) * size);
    if (typeof bytes === 'number') return this.explain(bytes);
    for (let index = from; index < to; index++) {
      const start = (index - from) * size;
      block.values[index] = bytesToValue(
        bytes.subarray(start, start + size),
        this.format.byteOrder,
      );
      block.outcomes[index] = 0;
    }
    return undefined;
  }

  /** Runs work with a page selected, and puts back the page that the driver had chosen. */
  private onPage(page: bigint, work: () => Failure | undefined): Failure | undefined {
    const selector = this.format.pageSelector;
    if (!selector) return work();
    const address = BigInt(selector.address);
    const bytes = this.receive(address, selector.size);
    if (typeof bytes === 'number') return this.explain(bytes);
    const earlier = bytesToValue(bytes, this.format.byteOrder);
    if (earlier === page) return work();
    const failure = this.send(address, page, selector.size) ?? work();
    const restoring = this.send(address, earlier, selector.size);
    const cause = `The access was made, but page ${earlier} could not be selected again`;
    return failure ?? (restoring && { ...restoring, cause });
  }

  private receive(address: bigint, length: number): Buffer | number {
    return this.line.read(this.pointerTo(address), length, this.format.stopBeforeRead ?? false);
  }

  private send(address: bigint, value: bigint, size: number): Failure | undefined {
    const result = this.line.write([
      ...this.pointerTo(address),
      ...valueToBytes(value, size, this.format.byteOrder),
    ]);
    return result < 0 ? this.explain(result) : undefined;
  }

  private pointerTo(address: bigint): number[] {
    return valueToBytes(address, this.format.addressBytes, 'big');
  }

  private pageOf(address: bigint): bigint {
    return address >> BigInt(this.format.addressBytes * 8);
  }

  private explain(negativeErrno: number): Failure {
    return explainI2c(-negativeErrno, this.explainSilence);
  }
}
