import { attempt, type Failure } from '@shared/base/failure';
import type { Reading } from '@shared/model/reading';
import { readings, setProblem } from '@shared/model/register-block';
import type { Placement } from '@shared/model/value-placement';
import { steadyMs } from '../hardware/clock';
import { CANNOT_TRANSFER } from '../hardware/explain';
import type { RegisterPort } from '../hardware/register-port';
import type { Catalog } from './catalog';
import { readApart } from './read-apart';
import { planValues, type ReadPlan } from './read-plan';
import { Silence } from './silence';

/** Hardware calls block, so between slices is when a write or a cancel gets its turn. */
const SLICE_MS = 8;
const FAST_STRIDE_MS = 2;
const LONGEST_STRIDE = 64;

const REPLANNED: Failure = {
  cause: "The chip's route or settings changed during the read",
  errno: 'ESTALE',
  cure: 'Read it again.',
};

/** One trip through a plan, in bursts where the chip allows, and never ending one within a value. */
export class ReadPass {
  /** The registers before this one have their outcome. */
  position = 0;
  /** A burst up to here has failed, so its values are read one by one to find out which do. */
  private failedBurstEnd = 0;
  private lastFailed = false;
  private readonly silence?: Silence;

  constructor(
    private readonly catalog: Catalog,
    private readonly plan: ReadPlan,
    keepTrying = false,
  ) {
    if (!keepTrying) this.silence = new Silence(plan, catalog.vainSearches);
    this.moveTo(0);
  }

  get isDone(): boolean {
    return this.position >= this.plan.due.length;
  }

  /** Reads for a few milliseconds. */
  readSlice(sliceMs = SLICE_MS): void {
    const { catalog, plan, position: from } = this;
    const found = attempt(() => catalog.confirmedTarget(plan.chipKey, 'readable'));
    if (!found.ok || found.value.signature !== plan.signature) {
      this.position = plan.due.length;
      return this.fail(from, this.position, found.ok ? REPLANNED : found.failure);
    }
    const { port } = found.value;
    let unfinished: Failure | undefined;
    try {
      this.readUntil(port, Math.min(steadyMs() + sliceMs, catalog.nextSampleAt));
    } finally {
      unfinished = port.finish();
    }
    catalog.notePower(found.value);
    // If the chip lost its index meanwhile, these values may be another chip's.
    const stillThere = attempt(() => port.confirmIdentity());
    const doubt = stillThere.ok ? unfinished : stillThere.failure;
    if (!doubt) return;
    this.fail(from, this.position, doubt);
    this.silence?.readAhead.clear();
  }

  private readUntil(port: RegisterPort, deadline: number): void {
    // The clock costs as much as a fast read, so a fast chip consults it seldom.
    let stride = 1;
    for (let time = steadyMs(); !this.isDone;) {
      if (!this.readPlainRun(port, stride)) this.step(port);
      const before = time;
      time = steadyMs();
      if (time >= deadline) return;
      stride = time - before < FAST_STRIDE_MS ? Math.min(stride * 2, LONGEST_STRIDE) : 1;
    }
  }

  /**
   * Most of a large dump is registers that stand alone, on a port without bursts. They get a loop
   * of their own, which is fast before it has been compiled. False if the next is not of that kind.
   */
  private readPlainRun(port: RegisterPort, most: number): boolean {
    const { position: from, plan, silence } = this;
    const { block, due, ties } = plan;
    if (port.hasBursts || silence?.isInDoubt || silence?.readAhead.size) return false;
    const end = Math.min(from + most, due.length);
    let index = from;
    let failure: Failure | undefined;
    while (index < end && due[index] && !ties[index + 1]) {
      failure = port.read(block, index, index + 1);
      if (failure) break;
      index++;
    }
    if (index > from) silence?.record(index - 1, undefined);
    if (failure) {
      silence?.record(index, failure);
      this.fail(index, ++index, failure);
    }
    this.moveTo(index);
    return index > from;
  }

  private step(port: RegisterPort): void {
    const { position: from, plan, silence } = this;
    if (silence?.isInDoubt) {
      if (!silence.mayBeAlive(port, from)) this.position = plan.due.length;
      return;
    }
    if (this.wasReadAhead(from)) return this.moveTo(from + 1);
    let valueEnd = from + 1;
    while (this.isTied(valueEnd)) valueEnd++;
    const reach = from + port.longestRead(plan.block, from, valueEnd - from);
    if (reach < valueEnd) {
      this.readApart(port, from, valueEnd);
      return this.moveTo(valueEnd);
    }

    const end = reach > valueEnd ? this.burstEnd(from, valueEnd, reach) : valueEnd;
    const failure = this.transfer(port, from, end);
    if (failure && end > from + 1) {
      // The port has learnt from that, and the next step is shorter.
      if (failure === CANNOT_TRANSFER && this.hasLearnt(port, from, end)) return;
      if (end > valueEnd) return void (this.failedBurstEnd = end);
      if (!this.isRisky(from, end)) {
        this.readApart(port, from, end);
        return this.moveTo(end);
      }
    }
    if (failure) this.fail(from, end, failure);
    this.moveTo(end);
  }

  private hasLearnt(port: RegisterPort, from: number, end: number): boolean {
    return port.longestRead(this.plan.block, from, end - from) < end - from;
  }

  /** A register with side effects travels without neighbours, whose failure would repeat its read. */
  private burstEnd(from: number, valueEnd: number, reach: number): number {
    if (this.lastFailed || from < this.failedBurstEnd || this.isRisky(from, valueEnd))
      return valueEnd;
    const { due, risky } = this.plan;
    let end = valueEnd;
    while (end < reach && due[end] && !risky[end] && !this.wasReadAhead(end)) end++;
    while (this.isTied(end)) end--;
    return end;
  }

  private readApart(port: RegisterPort, from: number, to: number): void {
    readApart(this.plan, from, to, (index) => {
      const failure = this.transfer(port, index, index + 1);
      if (failure) this.fail(index, index + 1, failure);
      return !failure;
    });
  }

  private transfer(port: RegisterPort, from: number, to: number): Failure | undefined {
    const failure = port.read(this.plan.block, from, to);
    if (failure !== CANNOT_TRANSFER) this.lastFailed = failure !== undefined;
    this.silence?.record(from, failure);
    return failure;
  }

  /** Whether a register is to be read together with the one before. */
  private isTied(index: number): boolean {
    const { ties, due } = this.plan;
    return index < ties.length && ties[index] !== 0 && due[index] === 1 && due[index - 1] === 1;
  }

  private wasReadAhead(index: number): boolean {
    const readAhead = this.silence?.readAhead;
    return readAhead !== undefined && readAhead.size > 0 && readAhead.has(index);
  }

  private isRisky(from: number, to: number): boolean {
    return this.plan.risky.subarray(from, to).includes(1);
  }

  private moveTo(index: number): void {
    const { due } = this.plan;
    for (this.position = index; this.position < due.length && !due[this.position];) this.position++;
  }

  private fail(from: number, to: number, failure: Failure): void {
    const { block, due } = this.plan;
    for (let index = from; index < to; index++) {
      if (due[index]) setProblem(block, index, failure);
    }
  }
}

export function readAll(catalog: Catalog, plan: ReadPlan): void {
  for (const pass = new ReadPass(catalog, plan); !pass.isDone;) pass.readSlice();
}

export function readParts(
  catalog: Catalog,
  key: string,
  placement: Placement,
  readHazards = false,
): Reading[] {
  const plan = planValues(catalog.target(key), [placement], readHazards);
  readAll(catalog, plan);
  return [...readings(plan.block)];
}
