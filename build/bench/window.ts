import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { CHANNELS } from '@shared/contract/channels';
import type { WatchBatch } from '@shared/contract/engine';
import { inDemoWindow, showChangingGrid, WATCHED, type DemoWindow } from './demo-window';
import { median, ms, type Figure } from './figure';
import { ROOT } from './paths';

/** The times between frames, the tasks over 50 ms, and how often the cursor's cell was redrawn. */
function recordFrames(
  page: Page,
  durationMs: number,
): Promise<{ frames: number[]; longTasks: number[]; redraws: number }> {
  return page.evaluate(async (duration) => {
    const frames: number[] = [];
    const longTasks: number[] = [];
    const observer = new PerformanceObserver((list) =>
      longTasks.push(...list.getEntries().map((task) => task.duration)),
    );
    observer.observe({ type: 'longtask' });
    let redraws = 0;
    const changes = new MutationObserver((records) => (redraws += records.length));
    changes.observe(document.getElementById('grid-cursor')!, {
      characterData: true,
      subtree: true,
    });
    const start = await new Promise<number>(requestAnimationFrame);
    for (let last = start; last - start < duration;) {
      const now = await new Promise<number>(requestAnimationFrame);
      frames.push(now - last);
      last = now;
    }
    observer.disconnect();
    changes.disconnect();
    return { frames, longTasks, redraws };
  }, durationMs);
}

async function busyGrid(window: DemoWindow): Promise<Figure> {
  const cells = await showChangingGrid(window);
  const idle = median((await recordFrames(window.page, 3000)).frames);
  await window.click('Live');
  await window.page.locator('[data-address="0x800"]').hover();
  await window.page.getByRole('tooltip').waitFor();
  await sleep(10_000);
  const { frames, longTasks, redraws } = await recordFrames(window.page, 20_000);
  const rate = /Live: (\S+) Hz/.exec(await window.page.getByRole('contentinfo').innerText())?.[1];
  const share = frames.filter((frame) => frame <= idle * 1.25).length / frames.length;
  return {
    work: `A full grid with all ${cells} cells named and changing at 30 Hz, a tooltip shown, plot running`,
    measured: `median frame ${ms(median(frames))}, polled at ${rate ?? 'unknown'} Hz, drawn at ${(redraws / 20).toFixed(1)} Hz`,
    reference: `idle frame: ${ms(idle)}`,
    result: `${(share * 100).toFixed(1)}% within 1.25x; ${longTasks.length} tasks over 50 ms`,
    goal: '95%, and none',
    met: share >= 0.95 && longTasks.length === 0,
  };
}

async function fastWatch({ electron, click }: DemoWindow): Promise<Figure> {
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
  await click('Start');
  await sleep(61_000);
  return watchFigure('The same in the window, plot running', await tally.jsonValue());
}

function watchFigure(work: string, { taken, missed }: { taken: number; missed: number }): Figure {
  const share = taken / (taken + missed);
  return {
    work,
    measured: `${taken} taken, ${missed} counted as missed`,
    reference: `${taken + missed} ticks`,
    result: `${(share * 100).toFixed(1)}% taken`,
    goal: '99.5%',
    met: share >= 0.995 && taken + missed >= 60_000,
  };
}

function commandWatch(): Figure {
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
  const { stderr } = spawnSync(process.execPath, [path.join(ROOT, 'dist/cli.js'), ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [, taken, missed] =
    /(\d+) samples taken, (\d+) missed/.exec(stderr.replace(/,(?=\d)/g, '')) ?? [];
  if (missed === undefined) throw new Error(`watch failed: ${stderr}`);
  return watchFigure(
    `Watching ${WATCHED.length} demo registers at 1 kHz for a minute, \`regscope watch\``,
    {
      taken: Number(taken),
      missed: Number(missed),
    },
  );
}

export const WINDOW_MEASUREMENTS = {
  watch: async (executable: string) => [commandWatch(), await inDemoWindow(executable, fastWatch)],
  grid: async (executable: string) => [await inDemoWindow(executable, busyGrid)],
};
