import { spawn } from 'node:child_process';
import path from 'node:path';
import { EngineClient } from '../../electron/links/client';
import { linkFor } from '../../electron/links/for-host';
import { findChip } from '../../shared/model/find-chip';
import { allChips } from '../../shared/model/inventory';
import { expect, test as base, ROOT } from '../support/app';
import { ArmBoard, type Programs } from './arm-board';

export const DIST = path.join(ROOT, 'dist');
export const ON_BOARD = { timeout: 40_000 };

/** Gives each test a freshly booted Arm board, and an `ssh` on the PATH that can reach it. */
export const test = base.extend<{ arm: ArmBoard; programs: Programs; kernelOptions: string }>({
  kernelOptions: ['', { option: true }],
  programs: ['arm64', { option: true }],
  arm: async ({ programs, kernelOptions }, provide) => {
    const board = await ArmBoard.boot(programs, [], kernelOptions);
    const { PATH } = process.env;
    process.env.PATH = board.env.PATH;
    await provide(board);
    process.env.PATH = PATH;
    await board.stop();
  },
});

export async function expectNoStub(arm: ArmBoard) {
  await expect.poll(() => arm.sh('ps | grep -c "[.]/stub-" || true'), ON_BOARD).toBe('0\n');
}

/** Writes a register through an engine that is tracing it, and returns whom the trace names for that. */
export async function originsOfOwnWrite(arm: ArmBoard, name: string) {
  const origins = [];
  const engine = new EngineClient(linkFor({ kind: 'ssh', target: arm.target }, DIST), {
    event({ event, data }) {
      if (event !== 'traced') return;
      origins.push(
        ...data.events.filter(({ kind }) => kind === 'write').map(({ origin }) => origin),
      );
    },
  });
  const { key: chip } = findChip(allChips(await engine.call('lookFor', { name })), name);
  await engine.call('configure', { chips: { [chip]: { addressBits: 16, ranges: '0-ff' } } });
  await engine.call('allowWrites', { allowed: true });
  await engine.call('startTrace', { chips: [chip] });
  await engine.call('write', { chip, address: 0x20n, value: 1n });
  await engine.call('stopTrace', {});
  await engine.close();
  return origins;
}

/** Runs `regscope` in a pseudo-terminal, and types each answer once its prompt has appeared. */
export function onTerminal(args: string, answers: [RegExp, string][], env = process.env) {
  const command = `node '${DIST}/cli.js' ${args}`;
  const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], {
    env,
  });
  const left = [...answers];
  let [screen, seen] = ['', 0];
  child.stdout.on('data', (text) => {
    screen += text;
    if (!left[0]?.[0].test(screen.slice(seen))) return;
    seen = screen.length;
    child.stdin.write(left.shift()[1]);
  });
  return new Promise<{ status: number; screen: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, screen })),
  );
}

export { expect };
