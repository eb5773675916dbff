// Converts register accesses into one call list, and decodes its results.
import { FailureError, type Failure } from '@shared/base/failure';
import { Errno } from '../../hardware/system/errno';
import { Flag, LOCK_TIMEOUT_MS, type Outcomes, type Step } from '../../hardware/system/steps';
import {
  decodedAs,
  CallListBuilder,
  type Part,
  type Transaction,
} from '../../hardware/system/transaction';
import { ChipMoved, type Access, type Outcome } from './access';
import type { Locations } from './locations';
import type { Departure, PageRestore, PageSwitcher } from './page-switcher';
import { isWrongGuess, type Wire } from './wire';

/**
 * The encoded size at which a call list is full. The helper on a remote board
 * accepts 128 KB at once, and the remainder is reserved for the longest write and for read-backs.
 */
const MOST_BYTES = 88 << 10;

const BUS_LOCKED: Failure = {
  cause: `Another Regscope process has held the lock on this chip's bus for ${LOCK_TIMEOUT_MS / 1000} s, so no access was made`,
  errno: 'EBUSY',
  cure: 'That process may be suspended, or blocked in a hung driver. End it, or try again.',
};

/** What is needed to access one chip: how to build its transfers, switch its pages and lock it. */
export interface ChipPath {
  wire: Wire;
  switcher?: PageSwitcher;
  locations: Locations;
  /** The sysfs folder whose lock all Regscope processes take for this chip. */
  lockFolder: string;
  /**
   * The chip has a page selector, so every access needs the lock. While another process has
   * switched pages, even an address without a page would reach a different register.
   */
  hasSelector: boolean;
}

/** Consecutive accesses on one page, with the steps that select the page and restore it. */
interface Visit {
  enter?: Part<Failure | undefined>;
  accesses: { isWrite: boolean; part: Part<Outcome> }[];
  leave?: Part<Departure>;
  restore?: PageRestore;
}

export interface Decoded {
  /** The outcome of each access that was attempted, in order. */
  outcomes: Outcome[];
  /** The page restores that failed, and must be tried again. */
  stranded: PageRestore[];
  /**
   * Set if selecting a page left the chip on neither that page nor the previous one. The selector
   * is left as it is, since the driver may have set it.
   */
  misselected?: { restore: PageRestore; failure: Failure };
}

/**
 * Returns the steps that come before any register access: lock the bus if needed, and open the
 * chip's device node. Decoding their results throws if either failed.
 */
export function begin(path: ChipPath, forCleanup = false): Transaction<Failure | undefined> {
  const { wire, lockFolder } = path;
  const opening = wire.begin(forCleanup);
  const lock: Step[] =
    path.hasSelector || wire.needsLock
      ? [{ op: 'lock', path: lockFolder, gate: `${lockFolder}/uevent` }]
      : [];
  return {
    steps: [...lock, ...opening.steps],
    decode(outcomes, at) {
      if (lock.length > 0 && outcomes.result(at) === -Errno.EAGAIN)
        throw new FailureError(BUS_LOCKED);
      const failure = opening.decode(outcomes, at + lock.length);
      if (failure && !isWrongGuess(failure)) throw new ChipMoved(failure);
      return failure;
    },
  };
}

export class RegisterCalls {
  /** Every access fitted into the call list. */
  readonly isWhole: boolean;
  private readonly list = new CallListBuilder();
  private readonly opening: Part<Failure | undefined>;
  private readonly visits: Visit[] = [];
  private readonly confirmation?: Part<Failure | undefined>;

  /** Builds one call list. Accesses that exceed its size limit are not attempted. */
  constructor(
    private readonly path: ChipPath,
    accesses: readonly Access[],
    forCleanup = false,
  ) {
    this.opening = this.list.add(begin(path, forCleanup));
    let next = 0;
    while (next < accesses.length && this.hasRoomFor(accesses[next]!))
      next = this.addVisit(accesses, next);
    this.isWhole = next === accesses.length;
    const confirm = forCleanup ? undefined : path.wire.confirm?.();
    this.confirmation = confirm && this.list.add(confirm, { all: Flag.always });
  }

  get steps(): Step[] {
    return this.list.steps;
  }

  /**
   * For each switch of the chip's page in this call list, how to select the previous page again.
   */
  get restores(): PageRestore[] {
    return this.visits.flatMap(({ restore }) => restore ?? []);
  }

  /** Returns the page restores that failed, as `decode` does, but stores no register values. */
  strandedIn(results: Outcomes): PageRestore[] {
    return this.visits.flatMap(({ leave, restore }) =>
      leave?.hasRun(results) && leave.decode(results).isStranded ? [restore!] : [],
    );
  }

  decode(results: Outcomes): Decoded {
    const decoded: Decoded = { outcomes: [], stranded: [] };
    const { outcomes } = decoded;
    const wrongGuess = this.opening.decode(results);
    if (wrongGuess) return { ...decoded, outcomes: [{ failure: wrongGuess }] };
    const moved = this.confirmation?.decode(results);
    for (const { enter, accesses, leave, restore } of this.visits) {
      if (enter && !enter.hasRun(results)) break;
      const failure = enter?.decode(results);
      const departure = leave?.hasRun(results) ? leave.decode(results) : {};
      if (departure.isStranded) decoded.stranded.push(restore!);
      if (failure) {
        if (restore && departure.isOnThirdPage) decoded.misselected = { restore, failure };
        // Selecting the page failed. A NACK or a stale cached page may be temporary, so it fails
        // only the first access. Any other failure applies to all these accesses on the page.
        const failed = failure.unanswered || isWrongGuess(failure) ? [accesses[0]] : accesses;
        outcomes.push(...failed.map(() => ({ failure })));
        break;
      }
      for (const { isWrite, part } of accesses) {
        if (!part.hasRun(results)) return decoded;
        const outcome = part.decode(results);
        outcome.doubt = isWrite ? departure.ofWrites : (moved ?? departure.ofReads);
        outcomes.push(outcome);
      }
    }
    return decoded;
  }

  private hasRoomFor({ kind, continues }: Access): boolean {
    return this.list.bytes < MOST_BYTES || (kind !== 'write' && continues === true);
  }

  /** Adds the run of accesses from `first` that share a page. Returns the index after the run. */
  private addVisit(all: readonly Access[], first: number): number {
    const { list, path } = this;
    const page = path.locations.pageFor(all[first]!);
    const {
      wire = path.wire,
      enter,
      leave,
      restore,
    } = page === undefined ? {} : path.switcher!.visit(page);
    const stopFlag = ({ continues }: Access): number => (continues ? 0 : Flag.mayStop);
    const visit: Visit = { accesses: [], restore };
    if (enter?.steps.length) visit.enter = list.add(enter, { first: stopFlag(all[first]!) });
    let next = first;
    do {
      const access = all[next]!;
      // Running out of time must not end the call list between a page selection and its first
      // access. `Flag.changes` makes sure that the `leave` steps, which restore the page, run
      // afterwards.
      const flags = next === first && visit.enter ? (leave ? Flag.changes : 0) : stopFlag(access);
      const last = access.kind === 'read' && access.mayFail ? Flag.mayFail : 0;
      const part = list.add(this.transactionOf(wire, access), { first: flags, last });
      visit.accesses.push({ isWrite: access.kind === 'write', part });
    } while (
      ++next < all.length &&
      path.locations.pageFor(all[next]!) === page &&
      this.hasRoomFor(all[next]!)
    );
    visit.leave = leave && list.add(leave, { all: Flag.undoes });
    this.visits.push(visit);
    return next;
  }

  private transactionOf(wire: Wire, access: Access): Transaction<Outcome> {
    const { locations, switcher } = this.path;
    if (access.kind === 'write') {
      const [first] = access.writes;
      const onWire = access.writes.map((write) => ({
        ...write,
        address: locations.addressOf(write.address),
      }));
      return decodedAs(wire.write(onWire), (failure) => {
        if (!failure && locations.isSelector(first!.address))
          switcher?.noteSelected?.(first!.value);
        return { failure };
      });
    }
    const location = access.block.addresses[access.from]!;
    const address = locations.addressOf(location);
    if (access.kind === 'range')
      return wire.readRange!(address, locations.stepAt(location), access);
    return decodedAs(wire.read(address, access), (failure) => ({ failure }));
  }
}
