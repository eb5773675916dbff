import { mergeBits } from '@shared/base/bits';
import { FailureError, type Failure } from '@shared/base/failure';
import { bytesNeeded } from '@shared/base/numbers';
import type { WriteRequest } from '@shared/contract/engine';
import { takesWholeValues } from '@shared/model/map/whole-values';
import type { Problem, Reading } from '@shared/model/reading';
import { readings as readingsIn } from '@shared/model/register-block';
import { joinReadings, sizeOf, type Placement } from '@shared/model/value-placement';
import type { RegisterWrite, WriteResult } from '@shared/model/write-result';
import type { Target } from '../devices/target';
import type { WriteGuard } from '../guard/write-guard';
import type { ReadPass } from '../read/read-pass';
import { planValues, type ReadPlan } from '../read/read-plan';
import type { Reader } from '../read/reader';
import { registersOf, Transmission, type SequenceState, type ValueWrites } from './transmit';

interface SendOptions {
  /** Send all the values in one message, if the route supports that. */
  together: boolean;
  /** For each value, whether to read it back at once, in the same call list as the write. */
  readsBack: boolean[];
  sequence?: SequenceState;
}

/** A write that the guard has allowed. */
interface Prepared extends ValueWrites {
  result: WriteResult;
  placement: Placement;
}

/** A write that has been made, and the means to read it back. */
export interface SentWrite {
  result: WriteResult;
  readBack(): Reading;
  /** Call instead of `readBack` to show in the window that the register's value is now unknown. */
  skipReadBack(reason: string): Reading;
}

/** The read-back of one write. */
interface Check {
  plan: ReadPlan;
  pass: ReadPass;
}

const CHANGED_BEFORE_WRITE: Failure = {
  cause: "Nothing was written, since the chip's route or settings have just changed",
  errno: 'ESTALE',
  cure: 'Try again.',
};

function withoutValues({ parts, partSize }: Placement, problem: Problem): Reading[] {
  return parts.map(({ address }) => ({ address, size: partSize, problem }));
}

/**
 * Rewords the failure of an unanswered read-back. The chip has just acknowledged the write, so the
 * usual advice about power and wiring would mislead.
 */
function afterAcknowledgement(reading: Reading): Reading {
  if (!reading.problem?.unanswered) return reading;
  const cause = 'The chip took the write, but did not answer the read after it';
  const cure = 'That is usual just after a reset, and for a register that can only be written.';
  return { ...reading, problem: { cause, cure, errno: reading.problem.errno } };
}

/** Makes all register writes that the user asks for, and has the write guard check each one. */
export class Writer {
  constructor(
    private readonly guard: WriteGuard,
    private readonly reader: Reader,
    /** Receives the new state of each register that was read or written, for display. */
    private readonly show: (chip: string, readings: Reading[]) => void,
  ) {}

  /** Writes a value and reads it back, with no other request of this engine in between. */
  write(request: WriteRequest): WriteResult {
    this.guard.requireWritesOn();
    return this.writeForUndo(request);
  }

  /** Like `write`, but works even if writes are switched off. Used to undo a temporary change. */
  writeForUndo(request: WriteRequest): WriteResult {
    const { chip } = this.reader.targets.target(request.chip);
    const reason = request.noReadBack;
    const options = { together: takesWholeValues(chip), readsBack: [reason === undefined] };
    const sent = this.transmit([request], options)[0]!;
    if (sent.result.failure) return sent.result;
    const readBack = reason === undefined ? sent.readBack() : sent.skipReadBack(reason);
    return { ...sent.result, readBack };
  }

  /** Writes values to consecutive registers of one chip. The caller reads them back. */
  send(requests: WriteRequest[], options: SendOptions): SentWrite[] {
    this.guard.requireWritesOn();
    return this.transmit(requests, options);
  }

  private transmit(requests: WriteRequest[], options: SendOptions): SentWrite[] {
    const { together, readsBack, sequence } = options;
    const { targets } = this.reader;
    // Prepare the values in their own `targets.access` call. The call that writes is repeated if
    // the chip's node or index has changed, but the read of a read-modify-write must not be
    // repeated, since it may have side effects.
    const { checked, values } = targets.access(requests[0]!.chip, 'writable', (target) => ({
      checked: target,
      values: requests.map((each) => this.prepare(target, each, sequence !== undefined)),
    }));
    return targets.access(checked.chip.key, 'writable', (target) => {
      if (target !== checked && target.signature !== checked.signature)
        throw new FailureError(CHANGED_BEFORE_WRITE);
      const { key, readable, noReadBack } = target.chip;
      const checks = values.map(({ placement }, index) =>
        readable && !noReadBack && readsBack[index] ? this.checkOf(target, placement) : undefined,
      );
      const readBacks = checks.flatMap((check) => check?.pass ?? []);
      const transmission = new Transmission(target.port, values, { together, sequence, readBacks });
      const outcomes = transmission.run();
      targets.notePower(target);
      return outcomes.map(({ made, failure }, index) => {
        const { result, placement } = values[index]!;
        // After a failed write the register's value is unknown, so stop showing the old one.
        if (failure) this.show(key, withoutValues(placement, failure));
        return {
          result: { ...result, made, failure, acknowledged: !failure && !target.hidesFailedWrites },
          readBack: () => this.readBack(target, placement, checks[index]),
          skipReadBack: (cause) => this.skipReadBack(key, placement, cause),
        };
      });
    });
  }

  /**
   * Checks a write with the guard, and computes its register values. The register is read first
   * only if just some of its bits change.
   */
  private prepare(target: Target, request: WriteRequest, inSequence: boolean): Prepared {
    const { address, bits } = request;
    const permit = this.guard.checkWrite(target, request, inSequence);
    const { mask, write1Clears } = permit;
    let { placement } = permit;
    let value = request.value << BigInt(bits?.lsb ?? 0);
    let before: bigint | undefined;
    if (mask !== undefined) {
      const reading = this.readBefore(target.chip.key, placement);
      // If the register's width was unknown, use the width that the read has just shown.
      const width = Math.max(reading.size, bytesNeeded(reading.value));
      if (width > sizeOf(placement)) placement = { ...placement, partSize: width };
      before = reading.value;
      value = mergeBits(before, mask, value, write1Clears);
    }
    return {
      result: { address, size: sizeOf(placement), value, mask, before, write1Clears },
      placement,
      whole: registersOf(placement, value),
      touched: registersOf(placement, value, mask),
    };
  }

  /** Reads a value for a read-modify-write. The user has already agreed to any read side effect. */
  private readBefore(chip: string, placement: Placement): RegisterWrite {
    const readings = this.reader.readParts(chip, placement, true);
    const reading = joinReadings(placement, readings);
    this.show(chip, readings);
    if (!reading.problem) return reading;
    throw new FailureError({
      ...reading.problem,
      cause: `Nothing was written, since the read before it failed. ${reading.problem.cause}`,
    });
  }

  private checkOf(target: Target, placement: Placement): Check {
    const plan = planValues(target, [placement]);
    return { plan, pass: this.reader.begin(plan) };
  }

  private readBack(target: Target, placement: Placement, begun: Check | undefined): Reading {
    const { chip, hidesFailedWrites } = target;
    if (!chip.readable) return this.skipReadBack(chip.key, placement, 'this driver cannot read');
    if (chip.noReadBack) {
      const cause = 'this chip reads from other registers than it writes';
      return this.skipReadBack(chip.key, placement, cause);
    }
    const { plan, pass } = begun ?? this.checkOf(target, placement);
    pass.readRest();
    const read = [...readingsIn(plan.block)];
    const readings = hidesFailedWrites ? read : read.map(afterAcknowledgement);
    this.show(chip.key, readings);
    return joinReadings(placement, readings);
  }

  private skipReadBack(chip: string, placement: Placement, cause: string): Reading {
    const readings = withoutValues(placement, { skipped: true, cause });
    this.show(chip, readings);
    return joinReadings(placement, readings);
  }
}
