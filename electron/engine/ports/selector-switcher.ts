import type { Failure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { codeOfPage, selectingBits, type Paging, type Selector } from '@shared/model/paging';
import type { RegisterWrite } from '@shared/model/write-result';
import { Flag } from '../../hardware/system/steps';
import { decodedAs, CallListBuilder, type Transaction } from '../../hardware/system/transaction';
import {
  readPageRegister,
  type Departure,
  type PageGuesses,
  type PageRestore,
  type PageSwitcher,
  type PageVisit,
} from './page-switcher';
import { wrongGuess, type Wire } from './wire';

const PAGE_CHANGED = wrongGuess("The chip's page");

/** The selector's value after the accesses to a page, and any failure in restoring it. */
interface RestoreResult {
  held: bigint | Failure;
  failure?: Failure;
}

/**
 * Selects a page by writing the selector register, and then restores the previous page. The driver
 * does not take our lock, so the selector is read both before and after the accesses.
 */
export class SelectorSwitcher implements PageSwitcher {
  private readonly selector: Selector;
  private readonly bits: bigint;

  constructor(
    private readonly wire: Wire,
    private readonly paging: Paging,
    private readonly guesses: PageGuesses,
  ) {
    this.selector = paging.selector!;
    this.bits = selectingBits(this.selector);
  }

  noteSelected(value: bigint): void {
    this.guesses.set(this.selector.address, value & this.bits);
  }

  visit(page: number): PageVisit {
    const earlier = this.guesses.get(this.selector.address);
    if (earlier === undefined) return { wire: this.wire, enter: this.learn() };
    const code = codeOfPage(this.paging, page);
    const restore: PageRestore = {
      write: this.writeOf(earlier),
      transaction: () => decodedAs(this.restorePage(code, earlier), ({ failure }) => failure),
    };
    return {
      wire: this.wire,
      enter: this.enter(code, earlier),
      leave: decodedAs(this.restorePage(code, earlier), (back) => this.judge(back, code, earlier)),
      restore: code === earlier ? undefined : restore,
    };
  }

  private writeOf(value: bigint): RegisterWrite {
    return { address: BigInt(this.selector.address), size: this.selector.size, value };
  }

  /**
   * Reads the page bits of the page selector register. If `expected` is given and they differ from
   * it, the accesses that follow are not made.
   */
  private read(expected?: bigint): Transaction<bigint | Failure> {
    const { wire, selector, bits } = this;
    const check = expected === undefined ? [] : [wire.expect(expected, bits, selector.size)];
    return decodedAs(readPageRegister(wire, selector, check), (value) =>
      typeof value === 'bigint' ? value & bits : value,
    );
  }

  /**
   * Reads the page selector when the current page is not known yet, and cancels the accesses that
   * follow. Their next attempt then knows which page to restore.
   */
  private learn(): Transaction<Failure> {
    return decodedAs(readPageRegister(this.wire, this.selector, [{ op: 'fail' }]), (value) => {
      if (typeof value !== 'bigint') return value;
      this.noteSelected(value);
      return PAGE_CHANGED;
    });
  }

  private enter(code: bigint, earlier: bigint): Transaction<Failure | undefined> {
    const list = new CallListBuilder();
    const found = list.add(this.read(earlier));
    const selects = code !== earlier || this.selector.mayBeWriteOnly;
    const selection = selects && {
      write: list.add(this.wire.write([this.writeOf(code)]), { first: Flag.changes }),
      // Read the selector back. If it ignored the write, we would show another page's values.
      check: list.add(this.read(code)),
    };
    return {
      steps: list.steps,
      decode: (outcomes, at) => {
        const before = found.decode(outcomes, at);
        if (typeof before !== 'bigint') return before;
        this.noteSelected(before);
        if (before !== earlier) return PAGE_CHANGED;
        if (!selection || !selection.write.hasRun(outcomes, at)) return undefined;
        const after = selection.write.decode(outcomes, at) ?? selection.check.decode(outcomes, at);
        if (typeof after !== 'bigint') return after;
        return after === code ? undefined : this.notSelected(after, code);
      },
    };
  }

  /**
   * Restores the previous page. If the driver has selected another page meanwhile, that page is
   * kept, unless the selector may be write-only and so its value cannot be trusted.
   */
  private restorePage(code: bigint, earlier: bigint): Transaction<RestoreResult> {
    const list = new CallListBuilder();
    const held = this.selector.mayBeWriteOnly
      ? list.add(this.read(), { last: Flag.mayFail })
      : list.add(this.read(code));
    const write = code === earlier ? undefined : list.add(this.wire.write([this.writeOf(earlier)]));
    return {
      steps: list.steps,
      decode: (outcomes, at) => {
        const value = held.decode(outcomes, at);
        if (write?.hasRun(outcomes, at))
          return { held: value, failure: write.decode(outcomes, at) };
        return { held: value, failure: write && typeof value !== 'bigint' ? value : undefined };
      },
    };
  }

  private judge({ held, failure }: RestoreResult, code: bigint, earlier: bigint): Departure {
    if (failure && held !== earlier) {
      const cause = `The access was made, but page ${earlier} could not be selected again`;
      return { ofReads: { ...failure, cause }, ofWrites: { ...failure, cause }, isStranded: true };
    }
    // The page selector could not be read afterwards. Distrust only the reads on that page: a chip
    // does not answer for a moment after a write that resets it, and that write was still correct.
    if (typeof held !== 'bigint')
      return { ofReads: { ...held, cause: `The page could not be confirmed. ${held.cause}` } };
    if (held === code) return {};
    const moved = {
      cause: `The page selector ${hex(this.selector.address)} changed to ${hex(held)} during the access, which may have reached another page`,
      errno: 'EAGAIN',
      cure: 'The driver switched pages just then, or the chip was reset. Try again.',
    };
    const isOnThirdPage = held !== earlier && !this.selector.mayBeWriteOnly;
    return { ofReads: moved, ofWrites: { ...moved, outcomeUnknown: true }, isOnThirdPage };
  }

  private notSelected(held: bigint, code: bigint): Failure {
    return {
      cause: `The page selector ${hex(this.selector.address)} holds ${hex(held)} just after ${hex(code)} was written`,
      errno: 'EAGAIN',
      cure: 'The driver may have switched pages meanwhile, or this register cannot be read back.',
      unanswered: true,
    };
  }
}
