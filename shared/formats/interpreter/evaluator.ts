// Evaluates the expressions of one call of a C function.
import {
  advanced,
  fitted,
  isPointer,
  pointerTo,
  toInt,
  toNumber,
  Unknown,
  type Memory,
  type Value,
  type Variable,
} from './memory';
import { LONGEST_BUFFER } from './kernel-helpers';
import { calculate, computedFrom, isSameInt, type Int } from './symbolic';
import type { CType, Declaration, Expression, Initialiser } from './syntax';

/** What an expression needs from the interpreter that runs it. */
export interface Surroundings {
  memory: Memory;
  /** Returns the variable or constant behind a name that the function does not declare. */
  global(name: string, line: number): Variable;
  call(name: string, args: Value[], line: number): Value;
  compare(left: Int, right: Int, line: number): void;
  /** Counts one step of work, and throws if there have been too many. */
  spend(): void;
}

/** The members of the structs that drivers fill without naming them. */
const MEMBERS: Record<string, string[] | undefined> = { i2c_msg: ['addr', 'flags', 'len', 'buf'] };

function storageOf({ bytes, isSigned, isPointer: points }: CType): Omit<Variable, 'value'> {
  return points ? { stride: bytes } : { bytes, isSigned };
}

/** Whether a value is not zero, or undefined if that is not known. */
export function truthOf(value: Value): boolean | undefined {
  if (typeof value === 'bigint') return value !== 0n;
  return isPointer(value) || (Array.isArray(value) && value.includes(1)) ? true : undefined;
}

/** Returns what a value is if it may be any of `values`, depending on an unknown `condition`. */
export function eitherOf(values: Value[], condition: Value): Value {
  const [first] = values as [Value];
  const isSame = (each: Value): boolean =>
    each === first || (!isPointer(each) && isSameInt(toInt(each), toInt(first)));
  if (values.every(isSame)) return first;
  const areNumbers = values.some((each) => !isPointer(each) && !(each instanceof Unknown));
  return areNumbers ? computedFrom(...[...values, condition].map(toInt)) : new Unknown();
}

export class Evaluator {
  private readonly variables = new Map<string, Variable>();

  constructor(private readonly around: Surroundings) {}

  declare({ name, type, array, value }: Declaration, given?: Value): void {
    const storage = storageOf(type);
    if (!array) {
      const start = given ?? (value ? this.initial(value, type) : new Unknown());
      this.variables.set(name, { ...storage, value: fitted(start, storage) });
      return;
    }
    const items = value?.kind === 'list' ? value.items : undefined;
    const length = (array.length ? toNumber(this.value(array.length)) : items?.length) ?? Infinity;
    if (length > LONGEST_BUFFER) return void this.variables.set(name, { value: new Unknown() });
    const elements = Array.from({ length }, (_, index): Variable => {
      const item = items?.find(({ key }, at) => Number(key ?? at) === index);
      const blank = items && type.bytes ? 0n : new Unknown();
      return { ...storage, value: fitted(item ? this.initial(item.value, type) : blank, storage) };
    });
    const arrayBytes = type.bytes && length * type.bytes;
    this.variables.set(name, { value: pointerTo(elements), arrayBytes });
  }

  value(expression: Expression): Value {
    const { around } = this;
    around.spend();
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'name':
      case 'member':
        return this.variable(expression)!.value;
      case 'index':
        return around.memory.load(this.addressOf(expression));
      case 'unary':
        return this.unary(expression.operator, expression.operand);
      case 'binary':
        return this.binary(expression);
      case 'assign':
        return this.assign(expression.target, this.value(expression.value));
      case 'choice': {
        const condition = this.value(expression.condition);
        const truth = truthOf(condition);
        if (truth !== undefined) return this.value(truth ? expression.yes : expression.no);
        return eitherOf([this.value(expression.yes), this.value(expression.no)], condition);
      }
      case 'call':
        return around.call(
          expression.name,
          expression.args.map((each) => this.value(each)),
          expression.line,
        );
      case 'cast':
        return fitted(this.value(expression.operand), storageOf(expression.type));
      case 'sizeof': {
        const variable = this.variable(expression.operand);
        const bytes = variable?.arrayBytes ?? variable?.bytes;
        return bytes ? BigInt(bytes) : new Unknown();
      }
      case 'list':
        return this.struct(expression, []);
    }
  }

  private initial(value: Expression, { name, isPointer: points }: CType): Value {
    // `{0}` clears an array of structs, whose first element is still a struct.
    if (value.kind === 'number' && name in MEMBERS && !points) return new Unknown();
    return value.kind === 'list' ? this.struct(value, MEMBERS[name] ?? []) : this.value(value);
  }

  private struct({ items }: Initialiser, members: string[]): Unknown {
    const struct = new Unknown();
    for (const [at, { key = members[at], value }] of items.entries())
      struct.member(key ?? String(at)).value = this.value(value);
    return struct;
  }

  private variable(expression: Expression): Variable | undefined {
    const { around } = this;
    if (expression.kind === 'name')
      return this.variables.get(expression.name) ?? around.global(expression.name, expression.line);
    if (expression.kind !== 'member') return undefined;
    const owner = this.value(expression.of);
    const struct = isPointer(owner) ? around.memory.load(owner) : owner;
    return (struct instanceof Unknown ? struct : new Unknown()).member(expression.name);
  }

  private addressOf(expression: Expression): Value {
    if (expression.kind === 'unary' && expression.operator === '*')
      return this.value(expression.operand);
    if (expression.kind !== 'index') {
      const variable = this.variable(expression) ?? { value: new Unknown() };
      return variable.arrayBytes ? variable.value : pointerTo([variable]);
    }
    const [array, index] = [this.value(expression.of), this.value(expression.index)];
    if (typeof index !== 'bigint') return pointerTo([{ value: new Unknown() }]);
    if (isPointer(array)) return advanced(array, Number(index));
    return array instanceof Unknown ? pointerTo([array.member(String(index))]) : new Unknown();
  }

  private assign(target: Expression, value: Value): Value {
    const { memory } = this.around;
    const variable = this.variable(target);
    if (variable) memory.set(variable, value);
    else memory.store(this.addressOf(target), value);
    return variable?.value ?? value;
  }

  private unary(operator: string, operand: Expression): Value {
    if (operator === '&') return this.addressOf(operand);
    const value = this.value(operand);
    if (operator === '*') return this.around.memory.load(value);
    if (operator === '~') return calculate('^', toInt(value), -1n);
    if (operator !== '!') return calculate(operator, 0n, toInt(value));
    const truth = truthOf(value);
    return truth === undefined ? computedFrom(toInt(value)) : BigInt(!truth);
  }

  private binary({ operator, line, ...sides }: Expression & { kind: 'binary' }): Value {
    const left = this.value(sides.left);
    const decisive = { '&&': false, '||': true }[operator];
    if (decisive !== undefined && truthOf(left) === decisive) return BigInt(decisive);
    const right = this.value(sides.right);
    if (operator === ',') return right;
    if (decisive !== undefined) {
      const truths = [left, right].map(truthOf);
      if (truths.includes(decisive)) return BigInt(decisive);
      return truths.includes(undefined)
        ? computedFrom(toInt(left), toInt(right))
        : BigInt(!decisive);
    }
    if (isPointer(left) && '+-'.includes(operator))
      return typeof right === 'bigint'
        ? advanced(left, Number(operator === '+' ? right : -right))
        : new Unknown();
    if (operator === '==' || operator === '!=')
      this.around.compare(toInt(left), toInt(right), line);
    return calculate(operator, toInt(left), toInt(right));
  }
}
