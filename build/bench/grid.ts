import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { inDemoWindow, showChangingGrid, type DemoWindow } from './demo-window';
import { median, ms, type Figure } from './figure';

/** Records frame intervals, tasks over 50 ms, and how often the whole grid was drawn. */
export function recordFrames(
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
    let rowsDrawn = 0;
    const canvas = document.querySelector<HTMLCanvasElement>('.grid canvas')!;
    const context = canvas.getContext('2d')!;
    const putImageData = context.putImageData.bind(context);
    context.putImageData = ((...args: Parameters<typeof putImageData>) => {
      rowsDrawn += args[6];
      putImageData(...args);
    }) as typeof putImageData;
    const cellRows = canvas.height - document.querySelector('.grid-header')!.clientHeight;
    const start = await new Promise<number>(requestAnimationFrame);
    for (let last = start; last - start < duration;) {
      const now = await new Promise<number>(requestAnimationFrame);
      frames.push(now - last);
      last = now;
    }
    observer.disconnect();
    context.putImageData = putImageData;
    return { frames, longTasks, redraws: rowsDrawn / cellRows };
  }, durationMs);
}

/** A full HD screen, and one as high as a 4K screen, which has room for a thousand cells. */
const WINDOWS = [
  { width: 1920, height: 1080, dockPercent: 28 },
  { width: 1600, height: 2100, dockPercent: 15 },
];

async function busyGrid(window: DemoWindow): Promise<Figure> {
  const cells = await showChangingGrid(window);
  const idle = median((await recordFrames(window.page, 3000)).frames);
  await window.click('Live');
  await window.page.locator('[data-address="0x800"]').hover();
  await window.page.getByRole('tooltip').waitFor();
  await sleep(10_000);
  const { frames, longTasks, redraws } = await recordFrames(window.page, 20_000);
  const rate = /on screen at (\S+) Hz/.exec(
    await window.page.getByRole('contentinfo').innerText(),
  )?.[1];
  const drawnHz = redraws / 20;
  const share = frames.filter((frame) => frame <= idle * 1.25).length / frames.length;
  return {
    work: `A full grid with all ${cells} cells named and changing at 60 Hz, a tooltip shown, plot running`,
    measured: `median frame ${ms(median(frames))}, polled at ${rate ?? 'unknown'} Hz, drawn at ${drawnHz.toFixed(1)} Hz`,
    reference: `idle frame: ${ms(idle)}`,
    result: `${(share * 100).toFixed(1)}% within 1.25x; ${longTasks.length} tasks over 50 ms`,
    goal: 'every sample drawn; 95%, and none',
    met: drawnHz >= 0.99 * 60 && share >= 0.95 && longTasks.length === 0,
  };
}

export async function measureGrid(executable: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const { width, height, dockPercent: dock } of WINDOWS) {
    const window = { width, height, maximized: false };
    const settings = { pollHz: 60, window, panes: { work: { stage: 100 - dock, dock } } };
    figures.push(await inDemoWindow(executable, busyGrid, { settings }));
  }
  return figures;
}
