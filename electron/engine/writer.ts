import { maskOf, mergeBits } from '@shared/bits';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { FailureError, refusal, type Failure } from '@shared/failure';
import { checkEeprom } from '@shared/layout';
import { bytesNeeded, hex } from '@shared/numbers';
import type { Problem, Reading } from '@shared/registers';
import { checkWrite, joinReadings, sizeOf, type Placement } from '@shared/values';
import type { RegisterWrite, WriteResult } from '@shared/writes';
import type { Catalog } from './catalog';
import { readParts } from './read-plan';
import type { Target } from './targets';

/** With `mask`, only those bits change, and `value` is already in position. */
type WriteRequest = PayloadOf<EngineCalls['write']> & { mask?: bigint };

/** A write that has been made, and the means to read it back. */
export interface SentWrite {
  result: WriteResult;
  readBack(): Reading;
}

function withoutValues({ parts, partSize }: Placement, problem: Problem): Reading[] {
  return parts.map(({ address }) => ({ address, size: partSize, problem }));
}

/** Writes the parts that the mask touches, in address order, up to the first failure. */
function writeParts(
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

  /** A write and its read-back, with nothing of ours between them. */
  write(request: WriteRequest): WriteResult {
    const sent = this.send(request);
    return sent.result.failure ? sent.result : { ...sent.result, readBack: sent.readBack() };
  }

  /** Only a write of some bits reads the register beforehand. */
  send(request: WriteRequest): SentWrite {
    const { chip, address, bits } = request;
    this.requireAllowed();
    const target = this.catalog.confirmedTarget(chip, 'writable');
    checkEeprom(target.chip, request.eepromConfirmed);
    let placement = checkWrite(target.chip, request, request.value, request.seenSize);
    const mask = bits ? maskOf(bits) : request.mask;
    let value = request.value << BigInt(bits?.lsb ?? 0);
    let before: bigint | undefined;
    if (mask !== undefined) {
      const reading = this.readBefore(target, placement, request.readHazards);
      // A register of unknown width has just told it.
      const width = Math.max(reading.size, bytesNeeded(reading.value));
      if (width > sizeOf(placement)) placement = { ...placement, partSize: width };
      before = reading.value;
      value = mergeBits(before, mask, value, request.write1Clears);
    }
    const { made, failure } = writeParts(target, placement, value, mask);
    // The value on screen is no longer known to hold.
    if (failure) this.show(chip, withoutValues(placement, failure));
    return {
      result: { address, size: sizeOf(placement), value, mask, before, made, failure },
      readBack: () => this.readBack(target, placement),
    };
  }

  private readBefore(
    { chip, noReadBack }: Target,
    placement: Placement,
    readHazards?: boolean,
  ): RegisterWrite {
    if (noReadBack)
      throw refusal('This chip cannot tell its other bits', 'Write the whole register.');
    const readings = readParts(this.catalog, chip.key, placement, readHazards);
    const reading = joinReadings(placement, readings);
    const { address, problem } = reading;
    if (problem?.skipped) {
      throw refusal(
        `Changing some bits means reading ${hex(address)} first, but ${problem.cause}`,
        'Allow the read (--read-once), or write the whole register.',
      );
    }
    this.show(chip.key, readings);
    if (!problem) return reading;
    throw new FailureError({
      ...problem,
      cause: `Nothing was written, since the read before it failed. ${problem.cause}`,
    });
  }

  private readBack({ chip, noReadBack }: Target, placement: Placement): Reading {
    const cause = chip.readable
      ? 'this chip reads from other registers than it writes'
      : 'this driver cannot read';
    const readings =
      chip.readable && !noReadBack
        ? readParts(this.catalog, chip.key, placement)
        : withoutValues(placement, { skipped: true, cause });
    this.show(chip.key, readings);
    return joinReadings(placement, readings);
  }
}
