// A driver writes its tables at each stream start. So a search that restarts the stream notes the
// chip's values first, and puts back at its end those that were lost.
import { maskOf } from '@shared/base/bits';
import { FailureError } from '@shared/base/failure';
import type { WriteStep } from '@shared/model/chip-step';
import { findReading, readings, type RegisterBlock } from '@shared/model/register-block';
import { checkWrite, joinReadings, placeValue, type ValueRef } from '@shared/model/value-placement';
import type { RegisterWrite } from '@shared/model/write-result';
import type { Target } from '../devices/target';
import { registerLine } from '../guard/mend-lines';
import type { Undo, UndoList } from '../guard/undo-list';
import { planAddresses } from '../read/read-plan';
import type { Reader } from '../read/reader';
import { registersOf } from './transmit';
import type { Writer } from './writer';

export interface UndoParts {
  undoList: UndoList;
  reader: Reader;
  writer: Writer;
}

/** Reads a block's registers again, without a pause, as an undo must. */
export function readAgain(
  reader: Reader,
  target: Target,
  { addresses }: RegisterBlock,
): RegisterBlock {
  const plan = planAddresses(target, [...addresses]);
  reader.begin(plan).readRest();
  return plan.block;
}

/** Returns the writes that give the registers that have changed their earlier values. */
export function writesBack(before: RegisterBlock, after: RegisterBlock): WriteStep[] {
  return [...readings(before)].flatMap(({ address, size, value }) => {
    const now = findReading(after, address)?.value;
    return value === undefined || now === undefined || now === value
      ? []
      : { address, seenSize: size || undefined, value };
  });
}

export function registersOfSteps({ chip }: Target, steps: readonly WriteStep[]): RegisterWrite[] {
  return steps.flatMap((step) => registersOf(checkWrite(chip, step, step.value, step), step.value));
}

interface Found {
  values: RegisterBlock;
  /** The bit through which a streaming sensor is put into standby for the writes. */
  standby?: ValueRef;
  isStreaming: () => boolean;
}

/**
 * Adds the undo of a search's restarts. It does nothing once the stream has ended: the values would
 * not outlast the next start, and one of them could make the sensor stream behind its driver's back.
 */
export function keepFoundValues(
  { undoList, reader, writer }: UndoParts,
  target: Target,
  found: Found,
): Undo {
  const { chip } = target;

  function write(step: WriteStep): void {
    const { failure } = writer.writeForUndo({ chip: chip.key, ...step });
    if (failure) throw new FailureError(failure);
  }

  /** The write that leaves standby. It is kept for a retry, which may find the chip in standby. */
  let leaveStandby: WriteStep | undefined;

  function enterStandby({ bits, ...register }: ValueRef): void {
    const placement = placeValue(chip, register);
    const { value, problem } = joinReadings(placement, reader.readParts(chip.key, placement));
    if (problem) throw new FailureError(problem);
    leaveStandby ??= { ...register, value };
    write({ ...register, value: leaveStandby.value ^ maskOf(bits!) });
  }

  function putBack(): void {
    if (!found.isStreaming()) return;
    const now = readAgain(reader, target, found.values);
    const steps = writesBack(found.values, now).filter(
      ({ address }) => address !== found.standby?.address,
    );
    const mend =
      steps.length > 0
        ? registerLine(chip, registersOfSteps(target, steps))
        : 'regscope apply, with a snapshot from before the search';
    undo.amend({ leftover: { subject: chip.name, earlier: 'its values before the search', mend } });
    if (now.problems.length > found.values.problems.length)
      throw new FailureError(now.problems[0]!);
    if (steps.length > 0 && found.standby) enterStandby(found.standby);
    for (const step of [...steps, ...(leaveStandby ? [leaveStandby] : [])]) write(step);
  }

  const undo = undoList.add({ kind: 'register', undo: putBack });
  return undo;
}
