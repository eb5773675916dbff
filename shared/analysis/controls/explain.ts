// Works out which registers and bits a V4L2 control drives, from the register values seen at
// several values of the control.
import { differingBits, formatBits, type BitRange, type ByteOrder } from '../../base/bits';
import { compareBigints, hex } from '../../base/numbers';
import type { Control } from '../../model/control';
import { formatLocation, type Location } from '../../model/location';

/** One trial: a value of the control, and the register values that were written or read with it. */
export interface Trial {
  value: bigint;
  registers: Map<Location, { size: number; value: bigint }>;
}

/** A run of consecutive registers that change with the control, treated as one value. */
export interface Driven {
  address: Location;
  last: Location;
  /** The total size of the registers, in bytes. */
  size: number;
  byteOrder: ByteOrder;
  /** The mask of the bits that changed with the V4L2 control, in the registers' joined value. */
  bits: bigint;
  /**
   * The registers' joined value at each tested value of the V4L2 control. Undefined where only some
   * of the registers were written.
   */
  values: (bigint | undefined)[];
  /**
   * The value in terms of the control, such as `exposure << 4`, if one formula fits every trial.
   */
  formula?: string;
}

export interface Explanation {
  control: string;
  /**
   * How the registers were observed. Reads show less than a trace: only readable registers, and not
   * the order of writes.
   */
  method: 'trace' | 'reads';
  tried: bigint[];
  driven: Driven[];
  /**
   * The registers that got the same value at every tested setting of the V4L2 control, such as a
   * group hold register.
   */
  alsoWritten: Location[];
}

const MOST_TRIALS = 4;
const WIDEST_BYTES = 4;

/**
 * Returns the control values to test: both ends of the range and two values between, or the first
 * items of a menu, and then `extra`. The present value goes last, since setting it first would write nothing.
 */
export function valuesToTry(
  { minimum, maximum, step, menu, value, type }: Control,
  extra: bigint[] = [],
): bigint[] {
  const steps = step > 0n ? (maximum - minimum) / step : 0n;
  const spread =
    type === 'bitmask'
      ? [0n, maximum]
      : [0n, steps / 3n, (steps * 5n) / 7n, steps].map((each) => minimum + each * step);
  const usual = menu?.slice(0, MOST_TRIALS * 2).map((item) => item.value) ?? spread;
  const all = [...new Set([...usual, ...extra])];
  return [...all.filter((each) => each !== value), ...all.filter((each) => each === value)];
}

function formulaOf(
  name: string,
  tried: bigint[],
  values: (bigint | undefined)[],
  bits: bigint,
): string | undefined {
  const pairs = tried.flatMap((x, at) =>
    values[at] === undefined ? [] : [[x, values[at]] as const],
  );
  if (pairs.length < 2) return undefined;
  if (pairs.every(([x, y]) => x === y)) return name;
  // Require three tested values to infer an offset or a shift, since two could fit by chance.
  if (pairs.length < 3) return undefined;
  const [x0, y0] = pairs[0]!;
  const offset = y0 - x0;
  if (pairs.every(([x, y]) => y - x === offset))
    return offset < 0n ? `${name} - ${-offset}` : `${name} + ${offset}`;
  const span = (1n << BigInt(bits.toString(2).length)) - 1n;
  for (let shift = 1n; shift < 16n; shift++) {
    if (pairs.every(([x, y]) => x << shift === (y & span))) return `${name} << ${shift}`;
    if (pairs.every(([x, y]) => x >> shift === y)) return `${name} >> ${shift}`;
  }
  return undefined;
}

function drivenBy(name: string, trials: Trial[], addresses: Location[], size: number): Driven {
  const tried = trials.map(({ value }) => value);
  const inOrder = (byteOrder: ByteOrder): Driven => {
    const parts = byteOrder === 'big' ? addresses : [...addresses].reverse();
    const values = trials.map(({ registers }) =>
      parts.every((address) => registers.has(address))
        ? parts.reduce(
            (sum, address) => (sum << BigInt(size * 8)) | registers.get(address)!.value,
            0n,
          )
        : undefined,
    );
    const bits = differingBits(values.filter((value) => value !== undefined));
    const location = {
      address: addresses[0]!,
      last: addresses.at(-1)!,
      size: size * addresses.length,
    };
    return { ...location, byteOrder, bits, values, formula: formulaOf(name, tried, values, bits) };
  };
  const [big, little] = [inOrder('big'), inOrder('little')];
  return !big.formula && little.formula ? little : big;
}

export function explainTrials(
  control: string,
  method: Explanation['method'],
  trials: Trial[],
): Explanation {
  const sizes = new Map(
    trials.flatMap(({ registers }) =>
      [...registers].map(([address, { size }]) => [address, size] as const),
    ),
  );
  const varies = (address: Location): boolean =>
    new Set(trials.map(({ registers }) => registers.get(address)?.value)).size > 1;
  const addresses = [...sizes.keys()].sort(compareBigints);
  const runs: Location[][] = [];
  for (const address of addresses.filter(varies)) {
    const run = runs.at(-1);
    const goesOn =
      run?.at(-1) === address - 1n && run.length < WIDEST_BYTES && sizes.get(address) === 1;
    if (goesOn) run.push(address);
    else runs.push([address]);
  }
  return {
    control,
    method,
    tried: trials.map(({ value }) => value),
    driven: runs.map((run) => drivenBy(control, trials, run, sizes.get(run[0]!)!)),
    alsoWritten: method === 'trace' ? addresses.filter((address) => !varies(address)) : [],
  };
}

/** Formats the address range of the registers that a control drives, such as `0x015a-0x015b`. */
export function locationOfDriven({ address, last }: Driven, addressBytes?: number): string {
  const first = formatLocation(address, addressBytes);
  return last === address
    ? first
    : `${first}-${formatLocation(last, addressBytes).split(':').at(-1)!}`;
}

/** Returns the range from the lowest changed bit to the highest, or undefined if none changed. */
export function spanOfBits({ bits }: Driven): BitRange | undefined {
  const digits = bits.toString(2);
  return bits === 0n
    ? undefined
    : { msb: digits.length - 1, lsb: digits.length - 1 - digits.lastIndexOf('1') };
}

export function describeDriven(driven: Driven): { bits: string; values: string[] } {
  const span = spanOfBits(driven);
  return {
    bits: span ? formatBits(span) : '',
    values: driven.values.map((value) =>
      value === undefined ? 'not written' : hex(value, driven.size),
    ),
  };
}

export function describeMethod({ method, driven }: Explanation): string {
  if (method === 'reads')
    return 'Tracing is not available, so this is from comparing reads, which miss registers outside the ranges.';
  return driven.length > 0
    ? "From the driver's writes on the bus."
    : 'The driver wrote nothing that changes with it. Some write only while they stream.';
}
