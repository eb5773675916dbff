import { spawn } from 'node:child_process';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { blockFor } from '@shared/base/block-for';
import { CHANNELS } from '@shared/contract/channels';
import type { WatchBatch } from '@shared/contract/engine';
import { setPromptWakeups } from '../../electron/hardware/local/prompt-wakeups';
import { inDemoWindow, WATCHED, type DemoWindow } from './demo-window';
import type { Figure } from './figure';
import { ROOT } from '../root';

interface Ticks {
  taken: number;
  missed: number;
}

/** Timer ticks taken and missed in one minute: by a 1 kHz watch, and by a loop that only sleeps. */
interface Outcome {
  ticks: Ticks;
  idle: Ticks;
}

function shareOf({ taken, missed }: Ticks): number {
  return taken / (taken + missed);
}

/**
 * Counts the ticks taken and missed by a 1 kHz loop that only sleeps. That is the best that the
 * machine allows, since a virtual machine sometimes wakes a thread late.
 */
function onlySleep(): Ticks {
  const ticks = { taken: 0, missed: 0 };
  setPromptWakeups(true);
  for (let due = performance.now(); ticks.taken < 60_000; due++, ticks.taken++) {
    blockFor(due - performance.now());
    const overdue = Math.floor(Math.max(performance.now() - due, 0));
    ticks.missed += overdue;
    due += overdue;
  }
  setPromptWakeups(false);
  return ticks;
}

async function fastWatch({ electron, page }: DemoWindow): Promise<Outcome> {
  const tally = await electron.evaluateHandle(({ BrowserWindow }, channel) => {
    const page = BrowserWindow.getAllWindows()[0]!.webContents;
    const send = page.send.bind(page);
    const sum = { taken: 0, missed: 0 };
    page.send = (name, message: { event: string; data: WatchBatch }) => {
      if (name === channel && message.event === 'watched' && sum.taken + sum.missed < 60_000) {
        sum.taken += message.data.times.length;
        sum.missed += message.data.missed;
      }
      send(name, message);
    };
    return sum;
  }, CHANNELS.event);
  await page.keyboard.press('F6');
  const idle = onlySleep();
  await sleep(1000);
  return { ticks: await tally.jsonValue(), idle };
}

function watchFigure(work: string, { ticks, idle }: Outcome): Figure {
  const { taken, missed } = ticks;
  const share = shareOf(ticks);
  return {
    work,
    measured: `${taken} taken, ${missed} counted as missed`,
    reference: `a loop that only sleeps: ${(shareOf(idle) * 100).toFixed(1)}%`,
    result: `${(share * 100).toFixed(1)}% taken`,
    goal: '99.5%',
    met: share >= 0.995 && taken + missed >= 60_000,
  };
}

async function commandWatch(): Promise<Outcome> {
  const args = [
    '--demo',
    'watch',
    'demo-sensor',
    ...WATCHED.map(String),
    '--rate',
    '1000',
    '--count',
    '60000',
  ];
  const command = spawn(process.execPath, [path.join(ROOT, 'dist/cli.js'), ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const idle = onlySleep();
  const stderr = await text(command.stderr);
  const [, taken, missed] =
    /(\d+) samples taken, (\d+) missed/.exec(stderr.replace(/,(?=\d)/g, '')) ?? [];
  if (missed === undefined) throw new Error(`watch failed: ${stderr}`);
  return { ticks: { taken: Number(taken), missed: Number(missed) }, idle };
}

export async function measureWatch(executable: string): Promise<Figure[]> {
  const inCommand = await commandWatch();
  const inWindow = await inDemoWindow(executable, fastWatch);
  const work = `Watching ${WATCHED.length} demo registers at 1 kHz for a minute, \`regscope watch\``;
  return [
    watchFigure(work, inCommand),
    watchFigure('The same in the window, plot running', inWindow),
  ];
}
