// Works out the writes that take a trial back, and keeps them on the undo list.
import { heldValue } from '@shared/analysis/apply/restore';
import { attempt, FailureError, type Failure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { formatLocationOn } from '@shared/model/address-spelling';
import type { WriteStep } from '@shared/model/chip-step';
import type { RegisterBlock } from '@shared/model/register-block';
import { addressesOf, joinReadings, placeValue } from '@shared/model/value-placement';
import type { Target } from '../devices/target';
import { registerLine } from '../guard/mend-lines';
import { UndoOverruled, type TemporaryChange, type Undo } from '../guard/undo-list';
import { readAgain, registersOfSteps, writesBack, type UndoParts } from './found-values';

/** A write that puts a value back. */
interface Restore {
  step: WriteStep;
  /** The value that the register took from the trial. Unset if it did not, as a status register. */
  taken?: bigint;
}

export class TrialUndo {
  readonly undo: Undo;
  private restores: Restore[];
  private isReviewed = false;
  private hasMismatched = false;

  /** `before` has the registers that may be put back. Writes to any other are not taken back. */
  constructor(
    private readonly parts: UndoParts,
    private readonly target: Target,
    private readonly writes: WriteStep[],
    private readonly before: RegisterBlock,
  ) {
    this.restores = this.restoresOfWrites();
    this.undo = parts.undoList.add({
      kind: 'register',
      undo: () => this.putBack(),
      ...this.described(),
    });
  }

  /**
   * Learns from a read after the writes which registers took their values, and which changed
   * without being written, as after a reset.
   */
  review(after: RegisterBlock): void {
    const { chip } = this.target;
    this.isReviewed = after.outcomes.includes(0);
    const lastWrites = new Map(this.writes.map((write) => [write.address, write]));
    for (const restore of this.restores) {
      const last = lastWrites.get(restore.step.address)!;
      const hasTaken = heldValue(chip, last, after) === last.value;
      restore.taken = hasTaken ? heldValue(chip, restore.step, after) : undefined;
    }
    const covered = new Set(this.restores.flatMap(({ step }) => addressesOf(chip, step)));
    const others = writesBack(this.before, after).filter(({ address }) => !covered.has(address));
    this.restores = [...others.map((step) => ({ step })), ...this.restores];
    // The stub's steps expect the page that is selected now. If they have become too many, it keeps
    // those for the written registers.
    const described = attempt(() => this.described());
    if (described.ok) this.undo.amend(described.value);
  }

  /** Counts the values that have lost what the trial wrote, as when a driver writes its tables. */
  countOverwritten(): number {
    return this.restores.filter(({ step, taken }) => {
      const now = taken === undefined ? undefined : this.read(step);
      return now !== undefined && now !== taken;
    }).length;
  }

  /** Values go back in the order in which they were written, which may matter to the chip. */
  private restoresOfWrites(): Restore[] {
    const { chip } = this.target;
    const restores = new Map<string, Restore>();
    for (const write of this.writes) {
      const { address, size, byteOrder, seenSize } = write;
      const whole = { address, size, byteOrder, seenSize, value: 0n };
      const value = heldValue(chip, whole, this.before);
      const key = `${address} ${size ?? ''}`;
      const wasChanged = restores.delete(key);
      if (value !== undefined && (wasChanged || (value & (write.mask ?? -1n)) !== write.value))
        restores.set(key, { step: { ...whole, value } });
    }
    return [...restores.values()];
  }

  private described(): Pick<TemporaryChange, 'leftover' | 'cleanups'> {
    const { chip, port } = this.parts.reader.targets.target(this.target.chip.key);
    const registers = registersOfSteps(
      this.target,
      this.restores.map(({ step }) => step),
    );
    if (registers.length === 0) return {};
    return {
      leftover: {
        subject: chip.name,
        earlier: 'its values before the trial',
        mend: registerLine(chip, registers),
      },
      cleanups: [port.cleanupOf(registers.map((write) => ({ kind: 'write', writes: [write] })))],
    };
  }

  private read(step: WriteStep): bigint | undefined {
    const { chip } = this.target;
    const placement = placeValue(chip, step);
    const read = attempt(() => this.parts.reader.readParts(chip.key, placement));
    return read.ok ? joinReadings(placement, read.value).value : undefined;
  }

  /** Writes a value back. Returns a failure if it then reads differently, and throws if a transfer fails. */
  private writeBack({ step, taken }: Restore): Failure | undefined {
    const { chip } = this.target;
    const { failure, readBack } = this.parts.writer.writeForUndo({ chip: chip.key, ...step });
    const problem = failure ?? readBack!.problem;
    if (problem) throw new FailureError(problem);
    if (taken === undefined || readBack!.value === step.value) return undefined;
    return { cause: `${formatLocationOn(chip, step.address)} reads ${hex(readBack!.value!)}` };
  }

  /** Puts the values back. Those that are done leave the list, so a retry goes on with the rest. */
  private putBack(): void {
    // A trial that was cut short may have reset the chip with its first steps.
    if (!this.isReviewed && this.writes.length > 0)
      this.review(readAgain(this.parts.reader, this.target, this.before));
    let mismatch: Failure | undefined;
    try {
      for (const restore of [...this.restores]) {
        const own = this.writeBack(restore);
        mismatch ??= own;
        if (!own) this.restores.splice(this.restores.indexOf(restore), 1);
      }
    } finally {
      if (this.restores.length > 0) attempt(() => this.undo.amend(this.described()));
    }
    if (!mismatch) return;
    // A status register may follow the others only after a moment, so it gets a second try.
    if (this.hasMismatched) throw new UndoOverruled(mismatch);
    this.hasMismatched = true;
    throw new FailureError(mismatch);
  }
}
