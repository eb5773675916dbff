import { partitionPoint } from '@shared/base/numbers';

/** Nearly eleven minutes at 1 kHz. */
const HISTORY_SAMPLES = 655_360;

const LARGEST_EXACT = BigInt(Number.MAX_SAFE_INTEGER);

/** One value's samples, by slot of the ring. NaN is a gap: a failed read, or none made. */
export class Series {
  readonly numbers: Float64Array;
  /** Made only once a value is too large for a float to hold exactly. */
  private wide?: BigUint64Array;
  latest?: bigint;
  min?: bigint;
  max?: bigint;
  changes = 0;
  private lastGood?: bigint;

  constructor(capacity: number) {
    this.numbers = new Float64Array(capacity).fill(NaN);
  }

  put(slot: number, value: bigint | undefined): void {
    this.latest = value;
    this.numbers[slot] = value === undefined ? NaN : Number(value);
    if (value === undefined) return;
    if (value > LARGEST_EXACT)
      (this.wide ??= new BigUint64Array(this.numbers.length))[slot] = value;
    if (this.min === undefined || value < this.min) this.min = value;
    if (this.max === undefined || value > this.max) this.max = value;
    if (this.lastGood !== undefined && value !== this.lastGood) this.changes++;
    this.lastGood = value;
  }

  at(slot: number): bigint | undefined {
    const number = this.numbers[slot]!;
    if (Number.isNaN(number)) return undefined;
    return number > Number.MAX_SAFE_INTEGER ? this.wide![slot] : BigInt(number);
  }
}

/** A ring of samples. They are numbered from the first ever taken; `first` is the oldest kept. */
export class History {
  readonly series = new Map<string, Series>();
  end = 0;
  private times?: Float64Array;

  constructor(readonly capacity: number = HISTORY_SAMPLES) {}

  get first(): number {
    return Math.max(this.end - this.capacity, 0);
  }

  timeAt(sample: number): number {
    return this.times![sample % this.capacity]!;
  }

  valueAt(id: string, sample: number): bigint | undefined {
    return this.series.get(id)?.at(sample % this.capacity);
  }

  /** Keeps the series of these ids, and no others. */
  track(ids: readonly string[]): Series[] {
    for (const id of this.series.keys()) if (!ids.includes(id)) this.series.delete(id);
    for (const id of ids) if (!this.series.has(id)) this.series.set(id, new Series(this.capacity));
    return ids.map((id) => this.series.get(id)!);
  }

  /** Adds a sample with a gap in every series, and returns its slot. */
  append(time: number): number {
    this.times ??= new Float64Array(this.capacity);
    const earliest = this.end > 0 ? this.timeAt(this.end - 1) : time;
    const slot = this.end++ % this.capacity;
    this.times[slot] = Math.max(time, earliest);
    for (const series of this.series.values()) series.numbers[slot] = NaN;
    return slot;
  }

  /** The first sample that is later than a time, or `end`. */
  firstAfter(time: number): number {
    const { first, end } = this;
    return first + partitionPoint(end - first, (index) => this.timeAt(first + index) > time);
  }

  clear(): void {
    this.series.clear();
    this.end = 0;
  }
}
