import { FailureError, refusal, type Failure } from '@shared/base/failure';
import type { Leftover } from '@shared/model/leftover';
import type { RegisterBlock } from '@shared/model/register-block';
import type { RegisterWrite } from '@shared/model/write-result';
import type { Executor } from '../../hardware/system/executor';
import {
  persistently,
  type CallList,
  type Cleanup,
  type Outcomes,
} from '../../hardware/system/steps';
import { CallListBuilder, type Transaction } from '../../hardware/system/transaction';
import type { Undo, UndoList } from '../guard/undo-list';
import type { Access, Outcome } from './access';
import type { PageRestore } from './page-switcher';
import { begin, RegisterCalls, type ChipPath } from './register-calls';
import { isWrongGuess } from './wire';

/**
 * The most attempts at one call list. The I2C adapter's capabilities and the
 * selected page may each be guessed wrong once, and the driver may switch the page in between.
 */
const TRIES = 5;
/**
 * The most registers in one range read (a loop of ioctls, one per register). The protocol to a
 * remote board has a 16-bit field for the count.
 */
const LONGEST_RANGE = 0xffff;

const UNSTEADY: Failure = {
  cause: "The chip's page kept changing, so no access was made",
  errno: 'EAGAIN',
  cure: 'Try again when its driver is idle.',
  unanswered: true,
};

export interface PortContext {
  chipKey: string;
  executor: Executor;
  undoList: UndoList;
  /** Builds the user's instructions for making this page selector write by hand, if ours fails. */
  leftoverOf(write: RegisterWrite): Leftover;
}

/** The system calls for some register accesses, with the function that decodes their results. */
export interface PortCalls {
  callList: CallList;
  /**
   * Returns an outcome for each access that was attempted. Throws if the call list could not start.
   */
  decode: (results: Outcomes | Failure) => Outcome[];
}

/**
 * Accesses one chip's registers over one route, selecting pages as needed. Callers must already
 * have checked locations and values against the chip's layout.
 */
export class Port {
  constructor(
    private readonly path: ChipPath,
    private readonly context: PortContext,
  ) {}

  /**
   * Returns how many of the block's registers, from index `from`, to read in one message. The
   * result is below `needed` only if a read of that many is known to be impossible.
   */
  longestRead(block: RegisterBlock, from: number, needed: number): number {
    const most = this.path.wire.longestRead(block.sizes[from]!, needed);
    return most > 1 ? this.path.locations.neighbours(block, from, most) : 1;
  }

  /**
   * Returns how many registers from index `from`, up to `most`, can be read by one loop of ioctls.
   * Returns 1 if the chip's route has no such loop.
   */
  longestRange(block: RegisterBlock, from: number, most: number): number {
    if (!this.path.wire.readRange) return 1;
    return this.path.locations.neighbours(block, from, Math.min(most, LONGEST_RANGE));
  }

  canWriteTogether(writes: readonly RegisterWrite[]): boolean {
    return this.path.wire.writesBursts && this.path.locations.areNeighbours(writes);
  }

  selectsPage({ address }: RegisterWrite): boolean {
    return this.path.locations.isSelector(address);
  }

  /**
   * Makes the accesses that `plan` returns, until one fails or the time budget is used up. Returns
   * at least one outcome. If stale cached state, such as the selected page, prevents the first
   * access, `plan` is called again.
   */
  run(plan: () => readonly Access[], isBulk = false): Outcome[] {
    for (let tries = 0; tries < TRIES; tries++) {
      const { callList, decode } = this.prepare(plan());
      const outcomes = decode(this.context.executor.run({ ...callList, isBulk }));
      if (isWrongGuess(outcomes.at(-1)?.failure)) outcomes.pop();
      if (outcomes.length > 0) return outcomes;
    }
    return [{ failure: UNSTEADY }];
  }

  /**
   * Builds the system calls for these accesses without running them, so that they can be repeated.
   * The last decoded outcome may be a `WrongGuess`: cached state, such as the page, was stale.
   */
  prepare(accesses: readonly Access[]): PortCalls {
    const stranded = this.context.undoList.settle(this.context.chipKey);
    if (stranded) {
      const cause = `The chip is still on a page that Regscope selected. ${stranded.cause}`;
      throw new FailureError({ ...stranded, cause });
    }
    const callList = new RegisterCalls(this.path, accesses);
    const { steps, restores } = callList;
    const ifLate = (results: Outcomes): void => {
      const pages = callList.strandedIn(results);
      if (pages.length === 0) return;
      const undo = this.addUndo(pages, () => this.restore(pages));
      setImmediate(() => void undo.restore());
    };
    const ifKilled = restores.length > 0 ? this.lastListsOf(restores) : undefined;
    const writes = accesses[0]?.kind === 'write';
    let hasStranded = false;
    const strand = (pages: PageRestore[]): void => {
      // Queue the page restore only once: all samples already in transit report the same failure.
      if (pages.length > 0 && !hasStranded)
        void this.addUndo(pages, () => this.restore(pages)).restore();
      hasStranded ||= pages.length > 0;
    };
    const decode = (results: Outcomes | Failure): Outcome[] => {
      if ('cause' in results) {
        const { outcomeUnknown, ...failure } = results;
        // The driver hangs. The call list restores the page itself when the driver returns, and
        // `ifLate` handles a failure of that. This undo only waits until the chip can be reached
        // again.
        if (outcomeUnknown && restores.length > 0)
          void this.addUndo(restores, () => this.runUndo(begin(this.path))).restore();
        return [{ failure: writes ? results : failure }];
      }
      const decoded = callList.decode(results);
      strand(decoded.stranded);
      const { misselected } = decoded;
      if (misselected) this.addUndo([misselected.restore], () => {}).giveUp(misselected.failure);
      return decoded.outcomes;
    };
    return { callList: { steps, ifKilled, ifLate }, decode };
  }

  /**
   * Builds these accesses as a cleanup, which our C helper process (the stub) runs if the
   * engine is killed or the connection between them ends.
   */
  cleanupOf(accesses: readonly Access[]): Cleanup {
    const { steps, isWhole } = new RegisterCalls(this.path, accesses, true);
    if (isWhole) return persistently(steps);
    throw refusal(
      'Too many registers would change to put them all back if Regscope were killed',
      'Leave out some address ranges.',
    );
  }

  private restoring(page: PageRestore, forCleanup: boolean): Transaction<Failure | undefined> {
    const list = new CallListBuilder();
    const [opening, restore] = [
      list.add(begin(this.path, forCleanup)),
      list.add(page.transaction()),
    ];
    return {
      steps: list.steps,
      decode: (outcomes) => opening.decode(outcomes) ?? restore.decode(outcomes),
    };
  }

  private lastListsOf(pages: PageRestore[]): Cleanup[] {
    return pages.map((page) => persistently(this.restoring(page, true).steps));
  }

  private runUndo(transaction: Transaction<Failure | undefined>): void {
    const results = this.context.executor.run(transaction);
    const failure = 'cause' in results ? results : transaction.decode(results, 0);
    if (failure) throw new FailureError(failure);
  }

  private restore(pages: PageRestore[]): void {
    for (const page of pages) this.runUndo(this.restoring(page, false));
  }

  /**
   * Adds a page selector that could not be restored to the list of changes to undo. `undo` must
   * succeed before the chip's next access.
   */
  private addUndo(pages: PageRestore[], undo: () => void): Undo {
    const { chipKey, undoList } = this.context;
    const leftover = this.context.leftoverOf(pages[0]!.write);
    const cleanups = this.lastListsOf(pages);
    return undoList.add({ kind: 'page', chip: chipKey, leftover, undo, cleanups });
  }
}
