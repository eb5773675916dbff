// Runs a C function on values that may be unknown, to see what it does. Nothing is compiled, and a
// call that leaves the file goes to an observer. Where a condition is unknown, each branch is run
// once, and a variable that they leave different becomes unknown.
import { eitherOf, Evaluator, truthOf, type Surroundings } from './evaluator';
import { callKernelHelper } from './kernel-helpers';
import { Memory, toInt, Unknown, type Value, type Variable } from './memory';
import { computedFrom, type Int } from './symbolic';
import type { CFunction, Statement } from './syntax';

export interface OpenCall {
  name: string;
  args: Value[];
  line: number;
}

export interface Observer {
  /** Sees each call first. If it returns a value, the function itself is not run. */
  call(call: OpenCall, interpreter: Interpreter): Value | undefined;
  /** Returns the value of a name that the file does not define, if it is to be a constant. */
  constant?(name: string): bigint | undefined;
  compared?(left: Int, right: Int, line: number): void;
  /** The code has named an error code, returned a negative number, or logged an error. */
  failed?(line: number): void;
}

export interface Limits {
  steps: number;
  /** A loop that has run this often is left, as if its condition had become unknown. */
  rounds: number;
}

/**
 * How a statement ends, if not by going on to the next. A `goto` counts as leaving the function.
 */
type Jump = 'break' | 'continue' | 'return' | undefined;

interface Frame {
  evaluator: Evaluator;
  /** The values of the `return` statements that may have been reached. */
  results: Value[];
}

class OutOfSteps extends Error {}

const CONSTANTS = new Map(
  Object.entries({ NULL: 0n, false: 0n, true: 1n, I2C_M_RD: 1n, I2C_SMBUS_BYTE_DATA: 2n }),
);
const ERROR_CODE = /^E[A-Z]{2,}$/;
const LOGS_ERROR = /(?<!IS|PTR)_err(or|_probe)?$/i;
const MAX_CALL_DEPTH = 10;

/** Whether a result only passes on or reports an error, and so says nothing of a run that works. */
function isError(result: Value): boolean {
  return typeof result === 'bigint' ? result < 0n : result instanceof Unknown;
}

export class Interpreter implements Surroundings {
  readonly memory = new Memory();
  /** The calls that are under way, the outermost first. */
  readonly stack: OpenCall[] = [];
  /** False once the run has met an unknown condition or a limit. */
  isExact = true;
  /** How many branches that may not run enclose the present statement. */
  doubt = 0;
  steps = 0;
  private readonly globals = new Unknown();

  constructor(
    readonly functions: ReadonlyMap<string, CFunction>,
    private readonly observer: Observer,
    private readonly limits: Limits,
  ) {}

  /** Runs a function. An argument that is not given is unknown. */
  run(called: CFunction, args: (Value | undefined)[] = []): void {
    try {
      this.enter(called, args);
    } catch (error) {
      if (!(error instanceof OutOfSteps)) throw error;
      this.isExact = false;
    }
  }

  spend(): void {
    if (++this.steps > this.limits.steps) throw new OutOfSteps();
  }

  global(name: string, line: number): Variable {
    if (ERROR_CODE.test(name)) {
      this.observer.failed?.(line);
      return { value: 1n };
    }
    const value = CONSTANTS.get(name) ?? this.observer.constant?.(name);
    return value === undefined ? this.globals.member(name) : { value };
  }

  compare(left: Int, right: Int, line: number): void {
    this.observer.compared?.(left, right, line);
  }

  call(name: string, args: Value[], line: number): Value {
    const call = { name, args, line };
    const called = this.functions.get(name);
    const mayEnter = called && this.stack.length < MAX_CALL_DEPTH;
    if (!called && LOGS_ERROR.test(name)) this.observer.failed?.(line);
    this.stack.push(call);
    const result =
      this.observer.call(call, this) ??
      callKernelHelper(name, args, this.memory) ??
      (mayEnter ? this.enter(called, args) : this.unknownResult(args));
    this.stack.pop();
    return result;
  }

  /** A function of numbers, such as `clamp`, gives a number. Any other may give a struct. */
  private unknownResult(args: Value[]): Value {
    return args.some(Array.isArray) ? computedFrom(...args.map(toInt)) : new Unknown();
  }

  private enter({ parameters, body }: CFunction, args: (Value | undefined)[]): Value {
    const frame: Frame = { evaluator: new Evaluator(this), results: [] };
    parameters.forEach((parameter, at) => frame.evaluator.declare(parameter, args[at]));
    this.execute(body, frame);
    const last = frame.results.pop() ?? new Unknown();
    return eitherOf([last, ...frame.results.filter((each) => !isError(each))], 0n);
  }

  private execute(statement: Statement, frame: Frame): Jump {
    const { evaluator } = frame;
    switch (statement.kind) {
      case 'block':
        return this.executeAll(statement.body, frame);
      case 'declare':
        for (const each of statement.declarations) evaluator.declare(each);
        return undefined;
      case 'evaluate':
        return void evaluator.value(statement.value);
      case 'if': {
        const condition = evaluator.value(statement.condition);
        const truth = truthOf(condition);
        if (truth !== undefined) return this.execute(truth ? statement.yes : statement.no, frame);
        return this.executeEither([[statement.yes], [statement.no]], condition, frame);
      }
      case 'loop':
        return this.repeat(statement, frame);
      case 'switch':
        return this.select(statement, frame);
      case 'case':
        return undefined;
      case 'return': {
        const result = statement.value ? evaluator.value(statement.value) : new Unknown();
        if (statement.value?.kind === 'unary' && isError(result))
          this.observer.failed?.(statement.line);
        frame.results.push(result);
        return 'return';
      }
      case 'goto':
        frame.results.push(new Unknown());
        return 'return';
      default:
        return statement.kind;
    }
  }

  private executeAll(statements: Statement[], frame: Frame): Jump {
    for (const statement of statements) {
      const jump = this.execute(statement, frame);
      if (jump) return jump;
    }
    return undefined;
  }

  /** Runs each of several branches, of which an unknown `condition` chooses one. */
  private executeEither(branches: Statement[][], condition: Value, frame: Frame): Jump {
    this.isExact = false;
    const jumps: Jump[] = [];
    this.doubt++;
    const outcomes = branches
      .map((branch) => this.memory.tentatively(() => jumps.push(this.executeAll(branch, frame))))
      .filter((_, at) => jumps[at] !== 'return');
    this.doubt--;
    for (const variable of new Set(outcomes.flatMap((outcome) => [...outcome.keys()]))) {
      const values = outcomes.map((outcome) => outcome.get(variable) ?? variable.value);
      this.memory.set(variable, eitherOf(values, condition));
    }
    const remaining = new Set(jumps.filter((jump) => jump !== 'return'));
    return remaining.size === 0 ? 'return' : remaining.size === 1 ? [...remaining][0] : undefined;
  }

  private repeat(loop: Statement & { kind: 'loop' }, frame: Frame): Jump {
    for (let round = 0; ; round++) {
      this.spend();
      const condition = loop.testsLast && round === 0 ? 1n : frame.evaluator.value(loop.condition);
      const truth = truthOf(condition);
      if (truth === false) return undefined;
      if (truth === undefined || round === this.limits.rounds)
        return void this.executeEither([[loop.body, loop.step], []], condition, frame);
      const jump = this.execute(loop.body, frame);
      if (jump === 'break' || jump === 'return') return jump === 'return' ? jump : undefined;
      this.execute(loop.step, frame);
    }
  }

  private select({ value, body }: Statement & { kind: 'switch' }, frame: Frame): Jump {
    const chosen = toInt(frame.evaluator.value(value));
    const labels = body.flatMap((statement, at) => {
      if (statement.kind !== 'case') return [];
      const label = statement.value && toInt(frame.evaluator.value(statement.value));
      if (label !== undefined) this.compare(chosen, label, statement.line);
      return { label, rest: body.slice(at) };
    });
    const otherwise = labels.find(({ label }) => label === undefined)?.rest ?? [];
    const cases = labels.filter(({ label }) => label !== undefined).map(({ rest }) => rest);
    const jump =
      typeof chosen === 'bigint'
        ? this.executeAll(labels.find(({ label }) => label === chosen)?.rest ?? otherwise, frame)
        : this.executeEither([...cases, otherwise], chosen, frame);
    return jump === 'break' ? undefined : jump;
  }
}
