import { FailureError, toFailure, type Failure } from '@shared/base/failure';
import { notRestored, type Leftover } from '@shared/model/leftover';
import { steadyMs } from '../../hardware/system/clock';
import type { Executor } from '../../hardware/system/executor';
import type { Cleanup } from '../../hardware/system/steps';

/**
 * The order in which changes are undone. Undoing one kind may depend on the later kinds: for
 * example, a register can be restored only while the chip is still powered.
 */
const KINDS = [
  'page',
  'register',
  'controls',
  'stream',
  'mode',
  'driver',
  'power',
  'trace',
] as const;

const RETRY_MS = 500;
/** How long a failed undo is retried. Longer than a stalled bus usually takes to recover. */
const RETRY_TIMEOUT_MS = 10_000;

/**
 * Thrown when the hardware accepted the restoring write but still holds another value. The undo is
 * not retried, since that would only add writes.
 */
export class UndoOverruled extends FailureError {}

export interface TemporaryChange {
  kind: (typeof KINDS)[number];
  /** A chip's key. If set, this change must be undone before the next access to that chip. */
  chip?: string;
  /**
   * What the user is told if the undo fails. Unset if the kernel, or a later run of Regscope,
   * cleans up the change anyway.
   */
  leftover?: Leftover;
  /** Undoes the change. If it throws, it is retried, unless the error is `UndoOverruled`. */
  undo(): void;
  /**
   * The same undo as data for the stub, our C helper process. The stub runs it if the engine is
   * killed or the connection between them ends.
   */
  cleanups?: Cleanup[];
}

export interface Undo {
  /** True once the change has been undone, forgotten or given up on. */
  readonly isOver: boolean;
  /**
   * Undoes the change, with retries. The first attempt is synchronous. Resolves to a failure only
   * after giving up.
   */
  restore(): Promise<Failure | undefined>;
  /** Updates how a pending change is described to the user, or the steps that undo it. */
  amend(changes: Pick<TemporaryChange, 'leftover' | 'cleanups'>): void;
  /** Reports the change as not undone, without retrying. For a caller whose own undo failed. */
  giveUp(failure: Failure): void;
  /** Removes the entry without undoing it, when the change was never made or is already gone. */
  forget(): void;
}

interface Listener {
  /** Receives the changes that would remain on the hardware if the engine ended now. */
  pending(leftovers: Leftover[]): void;
  /** Called when a change could not be undone, and no further attempt will be made. */
  left(failure: Failure): void;
}

interface Entry {
  change: TemporaryChange;
  puttingBack?: Promise<Failure | undefined>;
}

/** Tracks every temporary change to the hardware. Add a change before making it. */
export class UndoList {
  /** The pending changes, in the order in which they must be undone. */
  private entries: Entry[] = [];

  constructor(
    private readonly executor: Executor,
    private readonly listener: Listener,
  ) {}

  add(change: TemporaryChange): Undo {
    const entry: Entry = { change };
    const rank = ({ change: { kind } }: Entry): number => KINDS.indexOf(kind);
    // The sort is stable, so the newest of a kind comes first.
    this.update([entry, ...this.entries].sort((a, b) => rank(a) - rank(b)));
    const isOver = (): boolean => !this.entries.includes(entry);
    return {
      get isOver() {
        return isOver();
      },
      restore: () => this.restore(entry, steadyMs() + RETRY_TIMEOUT_MS),
      amend: (changes) => {
        entry.change = { ...entry.change, ...changes };
        this.update(this.entries);
      },
      giveUp: (failure) => void this.giveUp(entry, failure),
      forget: () => this.remove(entry),
    };
  }

  /** Tries once to undo the changes that block access to a chip. Returns the first failure. */
  settle(chip: string): Failure | undefined {
    for (let entry; (entry = this.entries.find(({ change }) => change.chip === chip));) {
      const failure = this.tryOnce(entry);
      if (failure) return failure;
    }
    return undefined;
  }

  /** Undoes all changes in order. If every first attempt succeeds, it finishes synchronously. */
  async undoAll(): Promise<void> {
    const giveUpAt = steadyMs() + RETRY_TIMEOUT_MS;
    for (let entry; (entry = this.entries[0]);) {
      const puttingBack = this.restore(entry, giveUpAt);
      if (this.entries.includes(entry)) await puttingBack;
    }
  }

  /** Makes a single attempt to undo each change, since the engine is about to end. */
  close(): void {
    for (let entry; (entry = this.entries[0]);) {
      const failure = this.tryOnce(entry);
      if (failure) this.giveUp(entry, failure);
    }
  }

  private restore(entry: Entry, giveUpAt: number): Promise<Failure | undefined> {
    return (entry.puttingBack ??= this.keepTrying(entry, giveUpAt));
  }

  private async keepTrying(entry: Entry, giveUpAt: number): Promise<Failure | undefined> {
    for (let failure; (failure = this.tryOnce(entry));) {
      if (steadyMs() >= giveUpAt || !this.entries.includes(entry))
        return this.giveUp(entry, failure);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    return undefined;
  }

  private tryOnce(entry: Entry): Failure | undefined {
    if (!this.entries.includes(entry)) return undefined;
    try {
      entry.change.undo();
    } catch (error) {
      return error instanceof UndoOverruled ? this.giveUp(entry, error.failure) : toFailure(error);
    }
    this.remove(entry);
    return undefined;
  }

  /**
   * Reports a failed undo and drops the entry. A much later retry could overwrite the user's own
   * repair.
   */
  private giveUp(entry: Entry, failure: Failure): Failure {
    const { leftover } = entry.change;
    if (leftover && this.entries.includes(entry))
      this.listener.left(notRestored(leftover, failure));
    this.remove(entry);
    return failure;
  }

  private remove(entry: Entry): void {
    if (this.entries.includes(entry)) this.update(this.entries.filter((each) => each !== entry));
  }

  private update(entries: Entry[]): void {
    this.entries = entries;
    this.listener.pending(entries.flatMap(({ change }) => change.leftover ?? []));
    this.executor.setCleanups(entries.flatMap(({ change }) => change.cleanups ?? []));
  }
}
