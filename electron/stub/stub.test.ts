import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Errno } from '../hardware/system/errno';
import { Flag, type Step } from '../hardware/system/steps';
import {
  atEndFrame,
  END_FRAME,
  FromStub,
  PING_FRAME,
  runFrame,
  samplesIn,
  statusOf,
  stopFrame,
} from './frames';
import { fittedTo, processorOf, PROCESSORS } from './processors';
import { OpenMode, Lock, Question, type Steps } from './steps';
import { BUILT, startStub } from './testing/running-stub';

/** _IOR('T', 0x30, int): gets the number of a pseudo-terminal. A harmless ioctl for these tests. */
const TIOCGPTN = 0x8004_5430;
const FAULT_STATUS = 70;

const writeFile = (steps: Steps, file: string, text: string, flags = 0) => {
  steps.addFlags(steps.open(file, OpenMode.write), flags);
  steps.addFlags(steps.write(text), flags);
};

test('the MIPS stub is fitted to a board with the 2008 encoding of NaN, and runs there', () => {
  const build = fs.readFileSync(path.join(BUILT, 'mipsel'));
  const header = Buffer.from(build.subarray(0, 40));
  header[37] |= 0x04;
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'regscope-nan-'));
  const outputs = [build, fittedTo(header, 'mipsel', build)].map((bytes) => {
    fs.writeFileSync(path.join(folder, 'stub'), bytes, { mode: 0o755 });
    return String(spawnSync('qemu-mipsel', ['-cpu', 'P5600', 'stub'], { cwd: folder }).stdout);
  });
  fs.rmSync(folder, { recursive: true });
  expect(outputs).toEqual(['', '\nregscope:ready mipsel\n']);
});

describe.each(Object.keys(PROCESSORS))('the stub for %s', (name) => {
  async function withLastWrite(silenceMs?: number) {
    const stub = await startStub(name);
    stub.file('control', 'on..');
    const last = stub.stepsOf((steps) => {
      steps.open('control', OpenMode.write);
      steps.flock(Lock.exclusive);
      steps.write('auto');
    });
    stub.send(atEndFrame(last.bytes, silenceMs));
    // Hold a lock as the engine does. The stub's own lock must not block its cleanup write.
    await stub.run((steps) => [
      steps.open('control', OpenMode.read, true),
      steps.flock(Lock.shared),
    ]);
    return stub;
  }

  test('gathers runs from a mapping, and nothing from beyond it', async () => {
    const stub = await startStub(name);
    stub.file('buffer', `${'.'.repeat(4096)}abcdefghijklmnop`);
    const runs = { mapping: 3, start: 1, runs: 3, runStep: 5, runBytes: 2 };
    const outcomes = await stub.run((steps) => {
      steps.open('buffer', OpenMode.read);
      steps.map(3, 4096, 16);
      steps.gather(runs);
      steps.gather({ ...runs, start: 4, runs: 1, runBytes: 7 });
      steps.gather({ ...runs, runs: 4 });
    });
    expect([2, 3].map((step) => String(outcomes.data(step)))).toEqual(['bcghlm', 'efghijk']);
    expect(outcomes.results[4]).toBe(-Errno.ERANGE);
    const unmapped = await stub.run((steps) => [steps.map(3, 0, 0), steps.gather(runs)]);
    expect(unmapped.results).toEqual([0, -Errno.ERANGE]);
  });

  test('is small, is chosen by its own header, and says what it is', async () => {
    const bytes = fs.readFileSync(path.join(BUILT, name));
    expect(bytes.length).toBeLessThanOrEqual(32_000);
    expect(processorOf(bytes)).toBe(name);
    expect((await startStub(name)).greeting).toBe(`\nregscope:ready ${name}\n`);
  });

  test('reads, resolves and surveys files, with the usual errnos', async () => {
    const stub = await startStub(name);
    fs.mkdirSync(stub.at('chips/a'), { recursive: true });
    stub.file('chips/a/name', 'imx219\n');
    fs.symlinkSync('a', stub.at('chips/b'));
    fs.symlinkSync('loop', stub.at('loop'));
    const outcomes = await stub.run((steps) => {
      steps.beginList().ask(Question.read, 'chips/b/name');
      steps.beginList().ask(Question.resolve, 'chips/b');
      steps.beginList().ask(Question.access, 'chips/a/name');
      steps.beginList().ask(Question.read, 'absent');
      steps.beginList().ask(Question.read, 'loop');
      steps.beginList().survey('chips', [
        [Question.read, '/name'],
        [Question.read, '/absent'],
      ]);
    });
    expect(outcomes.results).toEqual([0, 0, 0, -Errno.ENOENT, -Errno.ELOOP, 0]);
    expect([0, 1].map((index) => String(outcomes.data(index)))).toEqual([
      'imx219\n',
      stub.at('chips/a'),
    ]);
    expect(Object.fromEntries(outcomes.entries(5, 2))).toEqual({
      a: ['imx219\n', undefined],
      b: ['imx219\n', undefined],
    });
  });

  test('makes ioctls under its own numbers, and sends back the part asked for', async () => {
    const stub = await startStub(name);
    const outcomes = await stub.run((steps) => {
      steps.open('/dev/ptmx', OpenMode.both);
      for (const mark of [1, 2])
        steps.ioctl(TIOCGPTN, Buffer.from([9, 9, 9, 9, mark]), { answer: [2, 3] });
      steps.open('/dev/null', OpenMode.both);
      steps.ioctl(TIOCGPTN, Buffer.alloc(4));
    });
    expect([[...outcomes.data(1)], [...outcomes.data(2)]]).toEqual([
      [0, 0, 1],
      [0, 0, 2],
    ]);
    expect(outcomes.result(4)).toBe(-Errno.ENOTTY);
  });

  test('makes a range of ioctls, and sends only what changes from one answer to the next', async () => {
    const stub = await startStub(name);
    const argument = Buffer.from(new Uint32Array([0xffffffff, 7, 9]).buffer);
    const range = { word: 1, stride: 4, count: 1000 };
    const outcomes = await stub.run((steps) => {
      steps.open('/dev/ptmx', OpenMode.both);
      steps.ioctlRange(TIOCGPTN, argument, {}, range);
      steps.ioctlRange(TIOCGPTN, argument, {}, { ...range, word: 3 });
    });
    const step: Step = { op: 'ioctlRange', request: TIOCGPTN, argument, shape: {}, ...range };
    const answers = [...outcomes.ofList([step], 1).answers(0)];
    expect(answers[0]).toBeLessThan(0xffff);
    expect(answers).toEqual(Array(1000).fill([answers[0], 7, 9]).flat());
    expect([outcomes.data(1).length, outcomes.result(2)]).toEqual([1004, -Errno.EINVAL]);
  });

  test('ends a call list at an errno in place of a value', async () => {
    const stub = await startStub(name);
    const argument = Buffer.from(new Uint32Array([0, 0xffffffff, 0]).buffer);
    const call = { request: TIOCGPTN, argument, shape: { errnoWord: 4 } };
    const open: Step = { op: 'open', path: '/dev/ptmx' };
    const outcomes = await stub.run((steps) => {
      steps.callList([open, { op: 'ioctl', ...call }, { op: 'sleep', ms: 0 }]);
      steps.callList([
        open,
        { op: 'ioctlRange', ...call, word: 2, stride: 1, count: 9 },
        { op: 'fail' },
      ]);
    });
    expect([1, 2, 4, 5].map((step) => outcomes.result(step))).toEqual([0, undefined, 0, undefined]);
    expect(outcomes.data(4).length).toBeLessThanOrEqual(5);
  });

  test('a lock keeps other call lists waiting until its own call list has ended', async () => {
    const stub = await startStub(name);
    for (const file of ['bus', 'gate', 'value']) stub.file(file, '-');
    const lock: Step = { op: 'lock', path: 'bus', gate: 'gate' };
    const holder = stub.run((steps) => {
      steps.callList([lock, { op: 'sleep', ms: 250 }, { op: 'sleep', ms: 250 }]);
      writeFile(steps, 'value', 'x');
    });
    await expect.poll(async () => statusOf(await stub.status(), 0).step).toBeGreaterThan(0);
    const waiter = await stub.run(
      (steps) => steps.callList([lock, { op: 'readFile', path: 'value' }]),
      1,
    );
    expect([waiter.results, String(waiter.data(1))]).toEqual([[0, 0], 'x']);
    await holder;
  });

  test('refuses an ioctl whose pointers or answer lie outside its argument', async () => {
    const stub = await startStub(name);
    const pointing = (offset: number) => Buffer.from(new Uint32Array([0, 0, offset, 0]).buffer);
    const outcomes = await stub.run((steps) => {
      for (const [argument, shape] of [
        [pointing(16), { pointers: [8] }],
        [pointing(17), { pointers: [8] }],
        [pointing(0), { pointers: [16] }],
        [pointing(0), { pointers: [2 ** 32 - 8] }],
        [pointing(0), { answer: [15, 2] }],
        [pointing(0), { answer: [2 ** 32 - 1, 2] }],
        [Buffer.alloc(300_000), { answer: [0, 0] }],
      ] as const) {
        steps.beginList().open('/dev/ptmx', OpenMode.both);
        steps.ioctl(TIOCGPTN, argument, shape);
      }
    });
    expect(outcomes.results.filter((_, index) => index % 2)).toEqual([
      0,
      ...Array(6).fill(-Errno.EINVAL),
    ]);
  });

  test('a call list ends at a failure, and undoes only what it has tried to change', async () => {
    const stub = await startStub(name);
    for (const file of ['first', 'second', 'after']) stub.file(file, '----');
    stub.file('page', '1');
    await stub.run((steps) => {
      writeFile(steps, 'first', 'made', Flag.changes);
      steps.ask(Question.read, 'page');
      steps.expect(Buffer.from('2'));
      steps.write('more');
      writeFile(steps, 'first', 'back', Flag.undoes);
      writeFile(steps, 'second', 'made', Flag.changes);
      writeFile(steps, 'second', 'back', Flag.undoes);
      writeFile(steps, 'after', 'seen', Flag.always);
    });
    expect(['first', 'second', 'after'].map(stub.text)).toEqual(['back', '----', 'seen']);
  });

  test('a budget ends a batch where it may stop, and never before its first access', async () => {
    const { run } = await startStub(name);
    const sleeps = (steps: Steps) => {
      steps.sleep(100);
      for (let access = 0; access < 200; access++) {
        steps.addFlags(steps.sleep(50), Flag.mayStop);
        steps.sleep(1);
      }
    };
    const made = (await run(sleeps, 0, { budgetMs: 1 })).results.filter((result) => result === 0);
    expect(made.length).toBeGreaterThanOrEqual(3);
    expect(made.length).toBeLessThan(401);
    expect(made.length % 2).toBe(1);
  });

  test('repeats a batch on its clock, and counts the ticks that it misses', async () => {
    const stub = await startStub(name);
    stub.file('value', '7');
    const steps = stub.stepsOf((each) => [each.ask(Question.read, 'value'), each.sleep(25)]);
    stub.send(runFrame(3, steps.bytes, { periodUs: 10_000, count: 5, replyUs: 30_000 }));
    const last = await stub.next(FromStub.done, 3);
    const samples = [...stub.frames.map(({ body }) => body), last].flatMap((body) => [
      ...samplesIn(body),
    ]);
    expect(samples.map(({ outcomes }) => String(stub.outcomesOf(outcomes, steps).data(0)))).toEqual(
      Array(5).fill('7'),
    );
    const ticks = samples.slice(1).reduce((sum, { missed }) => sum + 1 + missed, 0);
    const elapsed = (samples[4].timeUs - samples[0].timeUs) >>> 0;
    expect(ticks).toBeGreaterThanOrEqual(9);
    expect(Math.abs(ticks - elapsed / 10_000)).toBeLessThanOrEqual(1);
  });

  test('a call that hangs shows, holds up no other lane, and is not followed once stopped', async () => {
    const stub = await startStub(name);
    execFileSync('mkfifo', ['-m', '666', stub.at('pipe')]);
    stub.file('value', '-');
    const hanging = stub.run((steps) => {
      steps.lockStream();
      steps.open('pipe', OpenMode.read);
      writeFile(steps, 'value', 'x', Flag.mayStop);
    });
    const step = async () => statusOf(await stub.status(), 0).step;
    await expect.poll(step).toBe(1);
    const waiting = stub.run((steps) => steps.lockStream(), 2);
    expect((await stub.run((steps) => steps.sleep(1), 1)).results).toEqual([0]);
    stub.send(stopFrame(0));
    await step();
    fs.closeSync(fs.openSync(stub.at('pipe'), 'w'));
    expect((await hanging).result(2)).toBeUndefined();
    expect((await waiting).results).toEqual([0]);
    expect(stub.text('value')).toBe('-');
  });

  test.each([
    ['the end of its input', (stub) => stub.child.stdin.end()],
    ['a frame that says so', (stub) => stub.send(END_FRAME)],
    [
      'a broken output',
      (stub) => {
        const { bytes } = stub.stepsOf((steps) => steps.sleep(1));
        stub.child.stdout.destroy().on('close', () => stub.send(runFrame(1, bytes)));
      },
    ],
    ['SIGHUP', (stub) => stub.child.kill('SIGHUP')],
    ['SIGTERM', (stub) => stub.child.kill('SIGTERM')],
  ])('runs its last steps on %s', async (_, end) => {
    // The limit on silence outlasts the test, or it would end the stub in every case.
    const stub = await withLastWrite(600_000);
    end(stub);
    expect(await stub.exited).toEqual([0, null]);
    expect(stub.text('control')).toBe('auto');
  });

  test('runs them after silence, though nobody reads what it sends', async () => {
    const stub = await withLastWrite(1000);
    stub.file('large', 'x'.repeat(8000));
    stub.child.stdout.pause();
    const steps = stub.stepsOf((each) => each.ask(Question.read, 'large'));
    stub.send(runFrame(1, steps.bytes, { periodUs: 1000 }));
    expect(await stub.exited).toEqual([0, null]);
    expect(stub.text('control')).toBe('auto');
  });

  test('finishes the call list under way when the link ends', async () => {
    const stub = await startStub(name);
    stub.file('page', '0');
    const steps = stub.stepsOf((each) => {
      writeFile(each, 'page', '1', Flag.changes);
      each.sleep(250);
      writeFile(each, 'page', '2', Flag.undoes);
    });
    stub.child.stdin.end(runFrame(0, steps.bytes));
    await stub.exited;
    expect(stub.text('page')).toBe('2');
  });

  test('survives cut and malformed frames, and still tidies up', { timeout: 120_000 }, async () => {
    const damage = fc.record({
      changes: fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 6 }),
      cut: fc.option(fc.nat(), { freq: 2 }),
    });
    const statuses = new Set();
    for (const { changes, cut } of fc.sample(damage, { seed: 2026, numRuns: 40, unbiased: true })) {
      const stub = await withLastWrite();
      stub.file('value', '1234');
      const { bytes } = stub.stepsOf((steps) => {
        steps.callList([{ op: 'lock', path: 'value', gate: 'value.gate' }]);
        steps.lockStream();
        steps.ask(Question.read, 'value');
        steps.expect(Buffer.from('12'));
        steps.survey('.', [[Question.resolve, '']]);
        writeFile(steps, 'value', '12', Flag.changes);
        steps.flock(Lock.shared);
        for (const mark of [1, 2])
          steps.addFlags(
            steps.ioctl(TIOCGPTN, Buffer.alloc(16, mark).fill(0, 8), { pointers: [8] }),
            Flag.mayFail,
          );
        steps.addFlags(steps.ioctl(TIOCGPTN, 0), Flag.mayFail);
        steps.ioctlRange(TIOCGPTN, Buffer.alloc(16), {}, { word: 1, stride: 4, count: 3 });
      });
      const frames = Buffer.concat([
        runFrame(1, bytes),
        PING_FRAME,
        runFrame(2, bytes, { periodUs: 500 }),
        stopFrame(2),
      ]);
      for (const [offset, byte] of changes) frames[offset % frames.length] = byte;
      stub.child.stdin.end(frames.subarray(0, cut === null ? undefined : cut % frames.length));
      const [status, signal] = await stub.exited;
      expect({ signal, control: stub.text('control') }).toEqual({ signal: null, control: 'auto' });
      statuses.add(status);
    }
    expect(statuses).toEqual(new Set([0, FAULT_STATUS]));
  });
});
