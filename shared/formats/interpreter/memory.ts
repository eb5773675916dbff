// The interpreter's values and variables. Integers are stored little-endian.
import { bytesOf, fromBytes, truncated, unknownFrom, type Int } from './symbolic';

/** A struct, or anything of which nothing is known. Its members come to be when they are used. */
export class Unknown {
  private readonly members = new Map<string, Variable>();
  private number?: Int;

  /** `name` is that of the member which holds this, and tags the numbers computed from it. */
  constructor(private readonly name?: string) {}

  get asNumber(): Int {
    return (this.number ??= unknownFrom({ tags: new Set(this.name ? [this.name] : []) }));
  }

  member(name: string): Variable {
    const known = this.members.get(name) ?? { value: new Unknown(name) };
    this.members.set(name, known);
    return known;
  }
}

/** Points into an array of variables. `offset` and `stride` are in bytes. */
export interface Pointer {
  variables: Variable[];
  offset: number;
  stride: number;
}

export type Value = Int | Pointer | Unknown;

export interface Variable {
  value: Value;
  /** The size of an integer variable. A variable of another type holds any value as it is. */
  bytes?: number;
  isSigned?: boolean;
  /** For a pointer to integers: their size. */
  stride?: number;
  /** For an array, whose `value` points to its elements: its size in bytes. */
  arrayBytes?: number;
}

/** The size that stands in for that of a struct or an unknown type. */
const OTHER_SIZE = 4;

export function isPointer(value: Value | undefined): value is Pointer {
  return typeof value === 'object' && 'variables' in value;
}

export function toInt(value: Value | undefined): Int {
  if (value instanceof Unknown) return value.asNumber;
  return value === undefined || isPointer(value) ? new Unknown().asNumber : value;
}

export function toNumber(value: Value | undefined): number | undefined {
  return typeof value === 'bigint' ? Number(value) : undefined;
}

export function pointerTo(variables: Variable[]): Pointer {
  return { variables, offset: 0, stride: variables[0]?.bytes ?? OTHER_SIZE };
}

export function advanced(pointer: Pointer, elements: number): Pointer {
  return { ...pointer, offset: pointer.offset + elements * pointer.stride };
}

/** Converts a value to the type of a variable. */
export function fitted(value: Value, { bytes, isSigned, stride }: Omit<Variable, 'value'>): Value {
  if (bytes) return truncated(toInt(value), bytes, isSigned);
  return stride && isPointer(value) ? { ...value, stride } : value;
}

/** Stores values, and can take back those that were stored in a branch which may not run. */
export class Memory {
  private earlier?: Map<Variable, Value>;

  set(variable: Variable, value: Value): void {
    if (this.earlier && !this.earlier.has(variable)) this.earlier.set(variable, variable.value);
    variable.value = fitted(value, variable);
  }

  /** Runs `work`, restores the variables that it has set, and returns the values they had. */
  tentatively(work: () => void): Map<Variable, Value> {
    const outer = this.earlier;
    const earlier = (this.earlier = new Map<Variable, Value>());
    work();
    this.earlier = outer;
    const reached = new Map([...earlier.keys()].map((variable) => [variable, variable.value]));
    for (const [variable, value] of earlier) variable.value = value;
    return reached;
  }

  /** Returns the variable that a pointer covers exactly, if there is one. */
  variableAt(target: Value): Variable | undefined {
    if (target instanceof Unknown) return target.member('0');
    if (!isPointer(target)) return undefined;
    const size = target.variables[0]?.bytes ?? OTHER_SIZE;
    const isWhole = target.stride === size || target.variables[0]?.bytes === undefined;
    return isWhole ? target.variables[target.offset / size] : undefined;
  }

  load(target: Value): Value {
    const whole = this.variableAt(target)?.value;
    return (
      whole ??
      (isPointer(target) ? fromBytes(this.loadBytes(target, target.stride)) : new Unknown())
    );
  }

  store(target: Value, value: Value): void {
    const whole = this.variableAt(target);
    if (whole) this.set(whole, value);
    else if (isPointer(target)) this.storeBytes(target, bytesOf(toInt(value), target.stride));
  }

  loadBytes(target: Value | undefined, length: number): Int[] {
    return Array.from({ length }, (_, index) => {
      const [variable, size, at] = this.byteAt(target, index);
      return bytesOf(toInt(variable?.value), size)[at]!;
    });
  }

  storeBytes(target: Value | undefined, bytes: Int[]): void {
    bytes.forEach((byte, index) => {
      const [variable, size, at] = this.byteAt(target, index);
      if (variable)
        this.set(variable, fromBytes(bytesOf(toInt(variable.value), size).with(at, byte)));
    });
  }

  private byteAt(
    target: Value | undefined,
    index: number,
  ): [Variable | undefined, size: number, at: number] {
    if (target instanceof Unknown) return [target.member(String(index)), 1, 0];
    if (!isPointer(target) || target.offset < 0) return [undefined, 1, 0];
    const size = target.variables[0]?.bytes ?? OTHER_SIZE;
    const offset = target.offset + index;
    return [target.variables[Math.floor(offset / size)], size, offset % size];
  }
}
