// Gives registers and controls a common interface, so that a sweep can set and restore either.
import { extractBits, maskOf } from '@shared/base/bits';
import { FailureError, refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import type { WriteRequest } from '@shared/contract/engine';
import { formatLocationOn } from '@shared/model/address-spelling';
import { requireSettable } from '@shared/model/control';
import { joinReadings, placeValue } from '@shared/model/value-placement';
import type { WriteResult } from '@shared/model/write-result';
import type { Cleanup } from '../../hardware/system/steps';
import type { Controls } from '../controls/controls';
import { registerLine } from '../guard/mend-lines';
import { UndoOverruled, type Undo, type UndoList } from '../guard/undo-list';
import type { WriteGuard } from '../guard/write-guard';
import type { Reader } from '../read/reader';
import { registersOf } from '../write/transmit';
import type { Writer } from '../write/writer';

export interface SweptValue {
  earlier: bigint;
  /** Sets the value. Returns the value that the hardware then holds, if that can be known. */
  set(value: bigint): bigint | undefined;
  undo: Undo;
}

interface Dependencies {
  guard: WriteGuard;
  undoList: UndoList;
  reader: Reader;
  writer: Writer;
}

/** Prepares a register or field for a sweep. All values are validated before the first write. */
export function sweptRegister(
  { guard, undoList, reader, writer }: Dependencies,
  swept: Omit<WriteRequest, 'value'>,
  values: bigint[],
): SweptValue {
  const target = reader.targets.target(swept.chip);
  const { chip } = target;
  guard.checkTemporary(target, swept);
  if (values.some((value) => value < 0n))
    throw refusal('A register cannot be set to a negative value');
  const placed = placeValue(chip, swept);
  const before = joinReadings(placed, reader.readParts(chip.key, placed));
  if (before.problem) throw new FailureError(before.problem);
  const seenSize = placed.parts.length === 1 ? before.size : undefined;
  const requestFor = (value: bigint): WriteRequest => ({ ...swept, value, seenSize });
  for (const value of values) guard.checkWrite(target, requestFor(value));

  const earlier = extractBits(before.value, swept.bits);
  const { placement } = guard.checkWrite(target, requestFor(earlier));
  const registers = registersOf(placement, before.value, swept.bits && maskOf(swept.bits));
  function valueAfter({ failure, readBack }: WriteResult): bigint | undefined {
    if (failure) throw new FailureError(failure);
    return readBack?.value === undefined ? undefined : extractBits(readBack.value, swept.bits);
  }
  function cleanups(): Cleanup[] {
    const { port } = reader.targets.target(chip.key);
    return [port.cleanupOf(registers.map((write) => ({ kind: 'write', writes: [write] })))];
  }
  const undo = undoList.add({
    kind: 'register',
    leftover: {
      subject: `${swept.label ?? formatLocationOn(chip, swept.address)} of ${chip.name}`,
      earlier: hex(earlier),
      mend: registerLine(chip, registers),
    },
    undo() {
      const now = valueAfter(writer.writeForUndo(requestFor(earlier)));
      if (now === undefined) throw new FailureError({ cause: 'It could not be read back' });
      if (now !== earlier) throw new UndoOverruled({ cause: `It reads ${hex(now)}` });
    },
    cleanups: cleanups(),
  });
  function set(value: bigint): bigint | undefined {
    const taken = valueAfter(writer.write(requestFor(value)));
    // Rebuild the steps that restore the register if the engine is killed. They expect the page
    // that was selected when they were built, and the driver may have switched pages since.
    if (chip.paging) undo.amend({ cleanups: cleanups() });
    return taken;
  }
  return { earlier, set, undo };
}

/**
 * Prepares a control for a sweep. The undo also restores controls that changed with it, such as an
 * exposure that a shorter frame has clamped.
 */
export function sweptControl(controls: Controls, key: string, id: number): SweptValue {
  const list = controls.list(key, true);
  const control = requireSettable(list, id);
  if (control.value === undefined)
    throw refusal(
      `${control.name} cannot be swept, since its present value is unknown and could not be restored`,
    );
  return { earlier: control.value, ...controls.beginTrial(key, list, control) };
}
