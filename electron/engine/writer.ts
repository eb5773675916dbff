import { maskOf, mergeBits } from '@shared/bits';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { FailureError, refusal, type Failure } from '@shared/failure';
import { checkEeprom } from '@shared/layout';
import { hex } from '@shared/numbers';
import type { Problem, Reading } from '@shared/registers';
import { checkWrite, joinReadings, sizeOf, type Placement } from '@shared/values';
import type { RegisterWrite, WriteResult } from '@shared/writes';
import type { Catalog } from './catalog';
import { readParts } from './read-plan';
import type { Target } from './targets';

type WriteRequest = PayloadOf<EngineCalls['write']>;

/** The write guard. Every change to a register passes through here. */
export class Writer {
  allowed = false;

  constructor(
    private readonly catalog: Catalog,
    /** Hears what is now known of each register that was touched. */
    private readonly show: (chip: string, readings: Reading[]) => void,
  ) {}

  requireAllowed(): void {
    if (!this.allowed) throw refusal('Writes are off', 'Switch writes on first.');
  }

  /** A write and its read-back, with nothing of ours between. Only a field is read beforehand. */
  write(request: WriteRequest): WriteResult {
    const { chip, address, bits } = request;
    this.requireAllowed();
    const target = this.catalog.confirmedTarget(chip, 'writable');
    checkEeprom(target.chip, request.eepromConfirmed);
    const placement = checkWrite(target.chip, request, request.value, request.seenSize);
    if (!bits) return this.writeWhole(target, placement, { address, value: request.value });
    const mask = maskOf(bits);
    const before = this.readBefore(target, placement, request.readHazards);
    const value = mergeBits(before, mask, request.value << BigInt(bits.lsb), request.write1Clears);
    return { ...this.writeWhole(target, placement, { address, value, mask }), before };
  }

  /** The present value, for a write that must keep some of its bits. */
  readBefore({ chip, noReadBack }: Target, placement: Placement, readHazards?: boolean): bigint {
    if (noReadBack)
      throw refusal('This chip cannot tell its other bits', 'Write the whole register.');
    const readings = readParts(this.catalog, chip.key, placement, readHazards);
    const { address, size, value, problem } = joinReadings(placement, readings);
    if (problem?.skipped) {
      throw refusal(
        `Changing some bits means reading ${hex(address)} first, but ${problem.cause}`,
        'Allow the read (--read-once), or write the whole register.',
      );
    }
    this.show(chip.key, readings);
    if (problem)
      throw new FailureError({
        ...problem,
        cause: `Nothing was written, since the read before it failed. ${problem.cause}`,
      });
    if (placement.parts.length === 1) placement.partSize = Math.max(placement.partSize, size);
    return value;
  }

  /** Writes the parts that the mask touches, in address order, up to the first failure. */
  send(
    { port }: Target,
    { parts, partSize }: Placement,
    value: bigint,
    mask = -1n,
  ): { made: RegisterWrite[]; failure?: Failure } {
    const made: RegisterWrite[] = [];
    const partOf = (whole: bigint, shift: bigint): bigint =>
      BigInt.asUintN(partSize * 8, whole >> shift);
    for (const { address, shift } of parts.filter((part) => partOf(mask, part.shift) !== 0n)) {
      const failure = port.write(address, partOf(value, shift), partSize);
      if (failure) return { made, failure };
      made.push({ address, size: partSize, value: partOf(value, shift) });
    }
    return { made };
  }

  private writeWhole(
    target: Target,
    placement: Placement,
    asked: { address: bigint; value: bigint; mask?: bigint },
  ): WriteResult {
    const { chip, noReadBack } = target;
    const { made, failure } = this.send(target, placement, asked.value, asked.mask);
    const result = { ...asked, size: sizeOf(placement), made };
    const unknown = (problem: Problem): Reading[] =>
      placement.parts.map(({ address }) => ({ address, size: placement.partSize, problem }));
    if (failure) {
      // The value on screen is no longer known to hold.
      this.show(chip.key, unknown(failure));
      return { ...result, failure };
    }
    const cause = chip.readable
      ? 'this chip reads from other registers than it writes'
      : 'this driver cannot read';
    const readings =
      chip.readable && !noReadBack
        ? readParts(this.catalog, chip.key, placement)
        : unknown({ skipped: true, cause });
    this.show(chip.key, readings);
    return { ...result, readBack: joinReadings(placement, readings) };
  }
}
