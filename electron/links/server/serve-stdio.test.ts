import { spawn, type ChildProcessWithoutNullStreams as Child } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildEngine, type BuiltEngine } from '../testing/built-engine';
import { MAX_REQUEST_BYTES } from '../transport/wire';

const PING = '{"id":7,"name":"ping","payload":{}}';

let built: BuiltEngine;
beforeAll(async () => {
  built = await buildEngine();
});
afterAll(() => built.remove());

async function startEngine() {
  const child = spawn(process.execPath, [path.join(built.dist, 'engine.js')]);
  const exited = once(child, 'exit');
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  await lines.next();
  expect((await lines.next()).value).toBe('regscope:ready');
  async function ask(line: string) {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await lines.next()).value);
  }
  return { child, exited, ask };
}

test('malformed messages are refused, and the engine goes on', async () => {
  const { ask } = await startEngine();
  for (const line of [
    'hello',
    'null',
    '[]',
    '\0\ufffd',
    '{"id":1,"name":"constructor"}',
    '{"id":1,"name":"readOnce","payload":{"chip":"x","address":1}}',
    '{"id":{"$bigint":"x"}}',
    '['.repeat(100_000) + ']'.repeat(100_000),
    'x'.repeat(MAX_REQUEST_BYTES + 1),
  ]) {
    expect(await ask(line)).toMatchObject({ result: { ok: false, failure: { refused: true } } });
  }
  expect(await ask(PING)).toEqual({ id: 7, result: { ok: true, value: { busy: false } } });
});

const ENDINGS: Record<string, (child: Child) => unknown> = {
  'the end of stdin': (child) => child.stdin.end(),
  'a broken stdout': (child) =>
    child.stdout.destroy().on('close', () => child.stdin.write(`${PING}\n`)),
  'an uncaught error': (child) => child.stdin.write('{"name":"crash"}\n'),
  SIGTERM: (child) => child.kill('SIGTERM'),
  SIGHUP: (child) => child.kill('SIGHUP'),
  SIGINT: (child) => child.kill('SIGINT'),
};

test.each(Object.keys(ENDINGS))('the engine tidies up and exits on %s', async (name) => {
  const { child, exited } = await startEngine();
  ENDINGS[name](child);
  await exited;
  expect(built.wasClosed()).toBe(true);
});

test('replies that nobody reads do not keep the engine from ending', async () => {
  const { child, exited } = await startEngine();
  child.stdout.pause();
  child.stdin.end(`${PING}\n`.repeat(30_000));
  await exited;
  expect(built.wasClosed()).toBe(true);
});
