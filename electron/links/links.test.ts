import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import type { Failure } from '@shared/base/failure';
import type { Host } from '@shared/model/host';
import { EngineClient, type ClientListener } from './client';
import { linkFor } from './for-host';
import { buildEngine, type BuiltEngine } from './testing/built-engine';

const ROOT: Host = { kind: 'root' };
const BOARD: Host = { kind: 'ssh', target: 'pi@board' };

let built: BuiltEngine;
/** Both HOME and the whole of PATH, so that no real ssh, sudo or pkexec can run. */
let home: string;

function standIn(program: string, script: string): void {
  fs.writeFileSync(path.join(home, program), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

function connect(host: Host, listener?: ClientListener): EngineClient {
  return new EngineClient(linkFor(host, built.dist), listener);
}

function failureOf(host: Host): Promise<Failure> {
  return new Promise((lost) => connect(host, { lost }));
}

async function expectToWork(host: Host): Promise<void> {
  const client = connect(host);
  await client.call('ping', {});
  await client.close();
}

beforeAll(async () => {
  built = await buildEngine();
});
afterAll(() => built.remove());

beforeEach(() => {
  home = fs.mkdtempSync(path.join(tmpdir(), "regscope it's-"));
  vi.stubEnv('HOME', home);
  vi.stubEnv('PATH', home);
  built.wasClosed();
});

afterEach(() => {
  vi.unstubAllEnvs();
  fs.rmSync(home, { recursive: true });
});

describe.each<Host>([{ kind: 'demo' }, ROOT])('a $kind link', (host) => {
  beforeEach(() => standIn('pkexec', 'shift; exec "$@"'));

  test('takes requests at once, and is closed when the engine has tidied up', async () => {
    await expectToWork(host);
    expect(built.wasClosed()).toBe(true);
  });

  test('is lost when the engine crashes, which tidies up too', async () => {
    expect(await connect(host).send('crash', {})).toMatchObject({
      failure: { cause: expect.stringContaining('crashed: as asked'), outcomeUnknown: true },
    });
    expect(built.wasClosed()).toBe(true);
  });
});

describe('pkexec', () => {
  test('a cancelled prompt has its own errno', async () => {
    standIn(
      'pkexec',
      'echo "Error executing command as another user: Request dismissed" >&2; exit 126',
    );
    expect((await failureOf(ROOT)).errno).toBe('ECANCELED');
  });

  test('a program that root cannot run is not a cancelled prompt', async () => {
    standIn('pkexec', 'echo "env: electron: Permission denied" >&2; exit 126');
    expect((await failureOf(ROOT)).cause).toContain('did not start: env: electron');
  });

  test('its absence is explained', async () => {
    expect((await failureOf(ROOT)).cause).toBe('pkexec is not installed');
  });

  test('close does not hang on an engine that never ends', async () => {
    standIn(
      'pkexec',
      `echo regscope:ready; echo '{"id":1,"result":{"ok":true}}'; exec /bin/sleep 60`,
    );
    await expectToWork(ROOT);
  });

  test('output that is no message loses the link', async () => {
    standIn('pkexec', 'echo regscope:ready; echo 42; read line');
    expect((await failureOf(ROOT)).errno).toBe('EPROTO');
  });
});

describe('ssh', () => {
  const copies = () => fs.readdirSync(path.join(home, '.cache/regscope'));

  beforeEach(() => {
    standIn('ssh', 'echo "$@" >"$HOME/arguments"; printf Welcome; exec /bin/sh');
    standIn('id', 'echo 0');
    standIn('mkdir', 'exec /bin/mkdir "$@"');
    standIn('node', `exec '${process.execPath}' "$@"`);
    standIn('nodejs', 'echo 12 v12.22.12 linux-arm64');
  });

  test('the host comes after the options, and a bad one starts nothing', async () => {
    const log = path.join(home, 'arguments');
    expect((await failureOf({ kind: 'ssh', target: '-v' })).refused).toBe(true);
    expect(fs.existsSync(log)).toBe(false);
    await expectToWork(BOARD);
    expect(fs.readFileSync(log, 'utf8')).toMatch(/BatchMode=yes .* -- pi@board sh\n$/);
  });

  test('two first connections at once leave one whole copy', async () => {
    await Promise.all([expectToWork(BOARD), expectToWork(BOARD)]);
    expect(copies()).toHaveLength(1);
  });

  test('a changed engine is copied anew, and the oldest copies go', async () => {
    for (let version = 0; version < 4; version++) {
      fs.appendFileSync(path.join(built.dist, 'engine.js'), `// ${version}\n`);
      await expectToWork(BOARD);
      expect(copies()).toHaveLength(Math.min(version + 1, 3));
    }
  });

  test("an old Node is named, unless nvm's is newer", async () => {
    const nvm = path.join(home, '.nvm/versions/node/v20/bin');
    fs.renameSync(path.join(home, 'node'), path.join(home, 'new-node'));
    fs.copyFileSync(path.join(home, 'nodejs'), path.join(home, 'node'));
    expect(await failureOf(BOARD)).toMatchObject({
      cause: 'Node v12.22.12 on pi@board is too old',
      cure: expect.stringContaining('Node 18'),
    });
    fs.mkdirSync(nvm, { recursive: true });
    fs.renameSync(path.join(home, 'new-node'), path.join(nvm, 'node'));
    await expectToWork(BOARD);
  });

  test.each([
    ['node', 'echo 20 v20.0.0 linux-mips', '"linux-mips", which is not supported'],
    ['node', 'exit 127', 'does not run'],
    ['ssh', 'echo "ssh: Could not resolve hostname board" >&2; exit 255', 'was not found'],
    ['ssh', 'echo "ssh: connect to host: No route to host" >&2; exit 255', 'No route to host'],
    ['ssh', 'echo "This account is not available." >&2; exit 1', 'is not available'],
  ])('%s doing `%s` is explained', async (program, script, cause) => {
    standIn(program, script);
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
