// A fake stub that speaks the stub's protocol and makes its system calls on the demo board. It lets
// tests cover all the code for remote boards except the C program, which stub.test.ts and the lab
// cover.
import { blockFor } from '@shared/base/block-for';
import type { DemoKernel } from '../../demo/kernel';
import { isKernelReport } from '../../hardware/system/device-paths';
import { Errno } from '../../hardware/system/errno';
import { Flag } from '../../hardware/system/steps';
import { Connection } from '../connection';
import { FromStub, LANES, ToStub } from '../frames';
import { Lanes } from '../lanes';
import { PROCESSORS } from '../processors';
import { ANY_SUCCESS, BEGINS_LIST, Lock, NO_ERRNO_WORD, Operation, Question } from '../steps';
import { StubSystem } from '../stub-system';

const NAMES = Object.fromEntries(Object.entries(Operation).map(([name, code]) => [code, name]));
/**
 * Fake descriptors for sysfs files start at this number. The demo board opens only device nodes.
 */
const FIRST_FILE = 20_000;

class Input {
  at = 0;
  constructor(readonly bytes: Buffer) {}
  get isEmpty() {
    return this.at === this.bytes.length;
  }
  number = (size: number) => this.bytes.readUIntLE((this.at += size) - size, size);
  part = (length = this.bytes.length - this.at) =>
    this.bytes.subarray(this.at, (this.at += length));
  text = () => String(this.part(this.bytes.indexOf(0, this.at) + 1 - this.at)).slice(0, -1);
}

function numbers(...fields: [size: number, value: number][]) {
  const hex = fields.map(([size, value]) => BigInt.asUintN(8 * size, BigInt(Math.floor(value))));
  return Buffer.concat(
    hex.map((value, at) => Buffer.from(new BigUint64Array([value]).buffer, 0, fields[at][0])),
  );
}

function callIn(body: Input) {
  const [request, expected] = [body.number(4), (body.number(2) << 16) >> 16];
  const [size, start, length, errnoWord] = [4, 4, 4, 1].map(body.number);
  body.part(4 * body.number(1));
  const argument = Buffer.alloc(size);
  body.part().copy(argument);
  const gaveErrno = () => errnoWord !== NO_ERRNO_WORD && argument.readInt32LE(errnoWord) === -1;
  return {
    request,
    expected,
    argument,
    answer: argument.subarray(start, start + length),
    gaveErrno,
  };
}

type Done = [result: number, data?: Buffer, hasFailed?: boolean];

class Machine {
  private file = -1;
  private opened: number[] = [];
  private last: Buffer = Buffer.alloc(0);
  private readonly files = new Map<number, { path: string; lock?: number }>();
  private readonly pipes = new Map<string, number>();
  private lastFile = FIRST_FILE;
  private deadline = Infinity;

  constructor(private readonly kernel: DemoKernel) {}

  run(steps: Buffer, budgetMs = 0): Buffer {
    const outcomes = [];
    let hasBegun = false;
    this.deadline = performance.now() + (budgetMs || Infinity);
    let [hasEnded, hasChanged, wasUndoing] = [false, false, false];
    for (let index = 0, input = new Input(steps); !input.isEmpty; index++) {
      const [operation, flags] = [input.number(1), input.number(1)];
      const body = new Input(input.part(input.number(2)));
      const undoes = (flags & Flag.undoes) !== 0;
      if (flags & BEGINS_LIST) hasEnded = hasChanged = this.endList();
      if (wasUndoing && !undoes) hasChanged = false;
      wasUndoing = undoes;
      if (flags & Flag.mayStop) {
        hasEnded ||= hasBegun && performance.now() > this.deadline;
        hasBegun = true;
      }
      if (undoes ? !hasChanged : hasEnded && !(flags & Flag.always)) continue;
      hasChanged ||= (flags & Flag.changes) !== 0;
      const [result, data = Buffer.alloc(0), hasFailed = result < 0] = this[NAMES[operation]](body);
      outcomes.push(numbers([2, index], [2, result], [4, data.length]), (this.last = data));
      if (!hasFailed || (flags & Flag.mayFail && result !== -Errno.ETIMEDOUT)) continue;
      [hasEnded, hasChanged] = [true, hasChanged && !undoes];
    }
    this.endList();
    return Buffer.concat(outcomes);
  }

  open(body: Input): Done {
    const [, isKept, path] = [body.number(1), body.number(1), body.text()];
    if (isKernelReport(path)) this.file = this.kernel.openReport(path);
    else if (path.startsWith('/dev/')) this.file = this.kernel.open(path);
    else if (this.pipes.has(path)) this.file = this.pipes.get(path);
    else this.files.set((this.file = ++this.lastFile), { path });
    if (this.file >= 0 && !isKept) this.opened.push(this.file);
    return [this.file];
  }

  use = (body: Input): Done => [(this.file = body.number(2))];
  close = (): Done => [this.closeFile(this.file)];
  seekEnd = (): Done => (this.kernel.readWaiting(this.file), [0]);
  fail = (): Done => [-Errno.EINVAL];
  sleep = (body: Input): Done => (blockFor(body.number(1)), [0]);
  ioctlNumber = (body: Input): Done => [
    this.kernel.ioctl(this.file, body.number(4), body.number(2)),
  ];
  write = (body: Input): Done => [this.kernel.writeText(this.path, String(body.part()))];
  read = (): Done => [0, Buffer.from(this.kernel.readWaiting(this.file) as string, 'latin1')];

  load(body: Input): Done {
    const value = this.kernel.loadPhysical(body.part().readBigUInt64LE());
    return value < 0 ? [value] : [0, numbers([4, value])];
  }

  closeAll(): Done {
    for (const file of [...this.files.keys(), ...this.pipes.values()]) this.closeFile(file);
    return [0];
  }

  ioctl(body: Input): Done {
    const { request, expected, argument, answer, gaveErrno } = callIn(body);
    const result = this.kernel.ioctl(this.file, request, argument);
    const hasFailed = expected === ANY_SUCCESS ? result < 0 : result !== expected;
    return [result, result < 0 ? undefined : answer, hasFailed || gaveErrno()];
  }

  ioctlRange(body: Input): Done {
    const [word, stride, count] = [1, 4, 2].map(body.number);
    const { request, argument, answer, gaveErrno } = callIn(body);
    const asked = Buffer.from(argument);
    const changes = [];
    for (
      let made = 0, last = Buffer.from(answer);
      made < count;
      made++, last = Buffer.from(answer)
    ) {
      asked.copy(argument);
      argument.writeUInt32LE(asked.readUInt32LE(4 * word) + made * stride, 4 * word);
      const result = this.kernel.ioctl(this.file, request, argument);
      if (result < 0) return [result, Buffer.concat(changes)];
      asked.copy(argument, 4 * word, 4 * word, 4 * word + 4);
      const changed = [0, 1, 2, 3, 4, 5, 6, 7].filter(
        (at) => 4 * at < answer.length && answer.readUInt32LE(4 * at) !== last.readUInt32LE(4 * at),
      );
      changes.push(Buffer.from([changed.reduce((marks, at) => marks | (1 << at), 0)]));
      changes.push(...changed.map((at) => Buffer.from(answer.subarray(4 * at, 4 * at + 4))));
      if (gaveErrno() || performance.now() > this.deadline)
        return [0, Buffer.concat(changes), true];
    }
    return [0, Buffer.concat(changes)];
  }

  expect(body: Input): Done {
    const [mask, bytes] = [body.part(body.bytes.length / 2), body.part()];
    const holds = bytes.every((byte, at) => ((this.last[at] ^ byte) & mask[at]) === 0);
    return [holds && bytes.length <= this.last.length ? 0 : -Errno.ERANGE];
  }

  ask = (body: Input): Done => this.answer(body.number(1), body.text());

  survey(body: Input): Done {
    const [folder, questions] = [body.text(), []];
    while (!body.isEmpty) questions.push([body.number(1), body.text()]);
    const devices = [...this.kernel.devices.keys()].map((path) => path.slice('/dev/'.length));
    const entries = (folder === '/dev' ? devices : this.kernel.list(folder)).flatMap((name) => [
      Buffer.from(`${name}\0`),
      ...questions.flatMap(([question, suffix]) => {
        const [result, data = Buffer.alloc(0)] = this.answer(
          question,
          `${folder}/${name}${suffix}`,
        );
        return [numbers([2, result], [2, data.length]), data];
      }),
    ]);
    return [0, Buffer.concat(entries)];
  }

  flock(body: Input): Done {
    const lock = this.kernel.lock(
      this.path,
      body.number(1) === Lock.shared ? 'shared' : 'exclusive',
    );
    this.files.get(this.file).lock = lock;
    return [Math.min(lock, 0)];
  }

  lock(body: Input): Done {
    const lock = this.kernel.lock(body.text(), 'exclusive');
    if (lock >= 0) this.opened.push(lock);
    return [Math.min(lock, 0)];
  }

  folder(body: Input): Done {
    const [makes, path] = [body.number(1), body.text()];
    if (!makes) return [this.kernel.removeTraceInstance(path)];
    const pipe = this.kernel.makeTraceInstance(path);
    this.pipes.set(`${path}/trace_pipe`, pipe);
    return [Math.min(pipe, 0)];
  }

  /**
   * Releases all flocks, as the real stub does before its cleanup steps. Those steps would
   * otherwise mistake the locks for another program's.
   */
  unlockFiles() {
    for (const { lock } of this.files.values()) this.kernel.close(lock);
  }

  private get path() {
    return this.files.get(this.file).path;
  }

  private answer(question: number, path: string): Done {
    const { kernel } = this;
    if (question === Question.access) return [kernel.mayUse(path) ? 0 : -Errno.EACCES];
    const link = kernel.resolve(path) ?? (kernel.list(path).length > 0 ? path : undefined);
    // As in sysfs, a file under a device's link is also looked for in the link's target folder.
    const [, folder, rest] = /^(\/sys\/bus\/i2c\/devices\/[^/]+)(\/.*)$/.exec(path) ?? [];
    const text = kernel.readText(path) ?? kernel.readText(`${kernel.resolve(folder)}${rest}`);
    const answer = question === Question.read ? text : link;
    return answer === undefined ? [-Errno.ENOENT] : [0, Buffer.from(answer)];
  }

  private closeFile(file: number) {
    this.kernel.close(this.files.get(file)?.lock ?? file);
    this.files.delete(file);
    return 0;
  }

  private endList() {
    for (const file of this.opened.splice(0)) this.closeFile(file);
    this.file = -1;
    return false;
  }
}

/** Connects to the demo board as if it were remote. `cut` simulates a pulled network cable. */
export function throughStub(kernel: DemoKernel) {
  const machine = new Machine(kernel);
  const replies: Buffer[] = [];
  const repeating = new Map<number, () => void>();
  let listener: (bytes: Buffer) => void;
  let cleanupSteps: Buffer = Buffer.alloc(0);
  const link = { roundTrips: 0, isCut: false };

  function reply(kind: number, lane: number, body: Buffer = Buffer.alloc(0)) {
    replies.push(Buffer.concat([numbers([4, body.length], [1, kind], [1, lane]), body]));
    setImmediate(() => replies.splice(0).forEach(listener));
  }

  function run(lane: number, body: Input) {
    const [budgetMs, periodUs, count, delayUs] = [4, 4, 4, 4, 4].map(body.number);
    const steps = body.part();
    link.roundTrips++;
    if (!periodUs) return reply(FromStub.done, lane, machine.run(steps, budgetMs));
    let [taken, lastTime] = [0, Infinity];
    const tick = () => {
      const [time, outcomes] = [performance.now() * 1000, machine.run(steps)];
      const missed = Math.max((time - lastTime) / periodUs - 1, 0);
      const head = numbers([4, (lastTime = time)], [4, missed], [4, outcomes.length]);
      reply(FromStub.part, lane, Buffer.concat([head, outcomes]));
      timer = setTimeout(tick, periodUs / 1000);
      if (++taken === count) repeating.get(lane)();
    };
    let timer = setTimeout(tick, delayUs / 1000);
    repeating.set(lane, () => {
      clearTimeout(timer);
      repeating.delete(lane);
      reply(FromStub.done, lane);
    });
  }

  const lanes = new Lanes({
    send(bytes) {
      if (link.isCut) throw new Error('The link is cut');
      const frame = new Input(Buffer.from(bytes));
      const [, kind, lane] = [4, 1, 1].map(frame.number);
      if (kind === ToStub.run) run(lane, frame);
      else if (kind === ToStub.stop) repeating.get(lane)?.();
      else if (kind === ToStub.atEnd) cleanupSteps = frame.part().subarray(4);
      else reply(FromStub.status, 0, Buffer.alloc(4 + 8 * LANES));
    },
    receive: () => replies.shift(),
    listen: (given) => (listener = given),
    abandon(error) {
      throw error;
    },
  });
  function cut() {
    link.isCut = true;
    machine.unlockFiles();
    machine.run(cleanupSteps);
  }
  return { system: new StubSystem(new Connection(lanes, PROCESSORS['x86-64'])), link, cut };
}
