import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import type { Failure } from '@shared/base/failure';
import type { Host } from '@shared/model/host';
import type { Ask } from '@shared/model/question';
import { EngineClient } from './client';
import { linkFor } from './for-host';
import { buildEngine, type BuiltEngine } from './testing/built-engine';

const BOARD: Host = { kind: 'ssh', target: 'pi@board' };
const SHELL: Host = { kind: 'command', command: 'board /bin/sh' };
const TOOLS = ['ls', 'mkdir', 'dd', 'cat', 'chmod', 'mv', 'rm', 'rmdir'];

let built: BuiltEngine;
/** A temporary folder that is both HOME and the whole PATH, so that no real ssh or sudo can run. */
let home: string;
let own: string;

function standIn(program: string, script: string): void {
  fs.rmSync(path.join(home, program), { force: true });
  fs.writeFileSync(path.join(home, program), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

function failureOf(host: Host, ask?: Ask): Promise<Failure> {
  return new Promise((lost) => new EngineClient(linkFor(host, built.dist, ask), { lost }));
}

async function expectToWork(host: Host, ask?: Ask): Promise<void> {
  const client = new EngineClient(linkFor(host, built.dist, ask));
  const { kernel } = await client.call('scan', { opens: 'none' });
  await client.close();
  expect(kernel).toBe(fs.readFileSync('/proc/sys/kernel/osrelease', 'utf8').trim());
}

beforeAll(async () => {
  built = await buildEngine();
});
afterAll(() => built.remove());

beforeEach(() => {
  home = fs.mkdtempSync(path.join(tmpdir(), "regscope it's-"));
  own = path.join(home, 'first', `.regscope-${process.getuid()}`);
  for (const tool of TOOLS) fs.symlinkSync('/bin/busybox', path.join(home, tool));
  for (const name of ['HOME', 'PATH']) vi.stubEnv(name, home);
  fs.mkdirSync(path.dirname(own), { mode: 0o700 });
  // A sed command that limits the start script's install folders to this test's own.
  const folders = 's|"$XDG_RUNTIME_DIR" /tmp.*|"$HOME/first" "$HOME/second"|';
  standIn('board', `{ /bin/sed -u '${folders}; /^main$/q'; exec /bin/cat; } | exec "$@"`);
  standIn('ssh', 'echo "$@" >"$HOME/arguments"; printf Welcome; exec board /bin/sh');
});

afterEach(() => {
  vi.unstubAllEnvs();
  fs.rmSync(home, { recursive: true });
});

describe('starting the stub', () => {
  test.each(['/bin/dash', '/bin/bash', '/bin/busybox sh'])(
    'works with %s, and copies once',
    async (command) => {
      const copy = () =>
        fs.readdirSync(own).map((name) => [name, fs.statSync(path.join(own, name)).ino]);
      await expectToWork({ kind: 'command', command: `board ${command}` });
      const first = copy();
      expect([first.length, fs.statSync(own).mode & 0o777]).toEqual([1, 0o700]);
      await expectToWork({ kind: 'command', command: `board ${command}` });
      expect(copy()).toEqual(first);
    },
  );

  test("works with Android's mksh and toybox", async () => {
    for (const tool of TOOLS) fs.rmSync(path.join(home, tool));
    for (const tool of [...TOOLS, 'head', 'printf'])
      fs.symlinkSync('/bin/toybox', path.join(home, tool));
    for (let round = 0; round < 2; round++)
      await expectToWork({ kind: 'command', command: 'board /bin/mksh' });
    expect(fs.readdirSync(own)).toHaveLength(1);
  });

  test('two first connections at once leave one whole copy', async () => {
    await Promise.all([expectToWork(SHELL), expectToWork(SHELL)]);
    expect(fs.readdirSync(own)).toHaveLength(1);
  });

  test.each(['', '\x7fELF'])(
    'a copy that holds only %j is replaced, and older versions go',
    async (text) => {
      await expectToWork(SHELL);
      const [name] = fs.readdirSync(own);
      fs.writeFileSync(path.join(own, name), text);
      fs.writeFileSync(path.join(own, 'stub-older'), '');
      await expectToWork(SHELL);
      expect(fs.readdirSync(own)).toEqual([name]);
    },
  );

  test('a copy that arrives damaged is never run', async () => {
    standIn('cat', '/bin/cat "$@" | /bin/tr a b');
    standIn('chmod', 'echo >"$HOME/prepared"');
    expect((await failureOf(SHELL)).cause).toContain('first has no room');
    expect(fs.existsSync(path.join(home, 'prepared'))).toBe(false);
  });

  test.each([
    ['is open to others', (folder) => fs.chmodSync(folder, 0o777)],
    ['is open to its group', (folder) => fs.chmodSync(folder, 0o770)],
    ['lies where others can swap it', (folder) => fs.chmodSync(path.dirname(folder), 0o777)],
    [
      'is a link',
      (folder) => (fs.renameSync(folder, `${folder}-`), fs.symlinkSync(`${folder}-`, folder)),
    ],
  ])('a folder that %s is passed over', async (_, spoil) => {
    await expectToWork(SHELL);
    const [name] = fs.readdirSync(own);
    fs.writeFileSync(path.join(own, name), '#!/bin/sh\necho >"$HOME/planted"\n', {
      mode: 0o755,
    });
    spoil(own);
    expect((await failureOf(SHELL)).cause).toContain('first is open to others');
    fs.mkdirSync(path.join(home, 'second'), { mode: 0o700 });
    await expectToWork(SHELL);
    expect(fs.existsSync(path.join(home, 'planted'))).toBe(false);
  });

  test('a board that is short of memory is not said to run no programs', async () => {
    standIn('short', 'ulimit -v 6000; exec /bin/busybox sh');
    expect(await failureOf({ kind: 'command', command: 'board short' })).toMatchObject({
      cause: expect.stringContaining('although scripts run'),
      cure: expect.stringContaining('memory'),
    });
  });

  test('an adb daemon that refuses -T gets other advice than -T', async () => {
    const command = 'echo "error: device only supports allocating a pty" >&2';
    expect((await failureOf({ kind: 'command', command })).cure).toContain('adb forward');
  });

  test('a processor without a stub is named', async () => {
    standIn('dd', String.raw`printf '\177ELF\1\2\1\0\0\0\0\0\0\0\0\0\0\2\0\24'`);
    expect(await failureOf(SHELL)).toMatchObject({
      errno: 'ENOEXEC',
      cure: expect.stringContaining('riscv64'),
    });
  });

  test('a terminal, a command that ends and one that is too long are explained', async () => {
    const failure = (command: string) => failureOf({ kind: 'command', command });
    expect((await failure(String.raw`printf 'regscope:header\r\n'; read line`)).cure).toContain(
      'adb shell -T',
    );
    expect((await failure('echo "no devices found" >&2')).cause).toContain('no devices found');
    expect((await failure('x'.repeat(300))).refused).toBe(true);
  });

  test('output that is no frame loses the link', async () => {
    const command = String.raw`printf 'regscope:ready arm\nYou have new mail.\n'; cat >/dev/null`;
    expect(await failureOf({ kind: 'command', command })).toMatchObject({
      cause: expect.stringContaining('new mail'),
      errno: 'EPROTO',
    });
  });
});

describe('ssh', () => {
  test('the host comes after the options, and a bad one starts nothing', async () => {
    const log = path.join(home, 'arguments');
    expect((await failureOf({ kind: 'ssh', target: '-v' })).refused).toBe(true);
    expect(fs.existsSync(log)).toBe(false);
    await expectToWork(BOARD);
    expect(fs.readFileSync(log, 'utf8')).toMatch(/BatchMode=yes .* -- pi@board sh\n$/);
  });

  test('its questions reach the user, and the answers only ssh', async () => {
    standIn(
      'ssh',
      `[ "$("$SSH_ASKPASS" 'Continue (yes/no)?')" = yes ] || exit 255
       [ "$("$SSH_ASKPASS" 'Password:')" = ' s3cret ' ] || exit 255
       echo "$REGSCOPE_ASKPASS_SOCKET" >"$HOME/socket"
       { echo "$@"; export; } >"$HOME/seen"
       exec board /bin/sh`,
    );
    const asked = [];
    await expectToWork(
      BOARD,
      async (question) => (asked.push(question), question.kind === 'secret' ? ' s3cret ' : 'yes'),
    );
    expect(asked).toEqual([
      { kind: 'confirm', text: 'Continue (yes/no)?' },
      { kind: 'secret', text: 'Password:' },
    ]);
    const text = (name) => fs.readFileSync(path.join(home, name), 'utf8');
    expect(text('seen')).not.toMatch(/s3cret|BatchMode/);
    expect(fs.existsSync(path.dirname(text('socket')))).toBe(false);
    expect((await failureOf(BOARD, async () => undefined)).errno).toBe('ECANCELED');
  });

  test.each([
    ['echo "ssh: Could not resolve hostname board" >&2; exit 255', 'was not found'],
    ['echo "ssh: connect to host: No route to host" >&2; exit 255', 'No route to host'],
    ['echo "This account is not available." >&2; exit 1', 'is not available'],
  ])('`%s` is explained', async (script, cause) => {
    standIn('ssh', script);
    expect(await failureOf(BOARD)).toMatchObject({
      cause: expect.stringContaining(cause),
      cure: expect.any(String),
    });
  });

  test('a missing ssh is explained', async () => {
    fs.rmSync(path.join(home, 'ssh'));
    expect(await failureOf(BOARD)).toMatchObject({ cause: 'Cannot run ssh', errno: 'ENOENT' });
  });
});
