import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { Guest } from '../../e2e/lab/guest';
import { inDemoWindow, type DemoWindow } from './demo-window';
import { median, ms, type Figure } from './figure';
import { recordFrames } from './grid';
import { output } from './lab';

const VIEW = { width: 960, height: 540 };
const SECONDS = 20;
const CAPTURED_FRAMES = 600;

/**
 * Selects 1080p packed 10-bit frames. The demo packs pixels if the stride is too short for 16 bits.
 */
const FULL_HD_PACKED = [
  { chip: 'demo-sensor 1-0021', address: 0x20n, size: 2, value: 1920n },
  { chip: 'demo-sensor 1-0021', address: 0x22n, size: 2, value: 1080n },
  { chip: 'platform/demo-capture/demo-bridge', address: 0x18n, value: (1080n << 16n) | 1920n },
  { chip: 'platform/demo-capture/demo-bridge', address: 0x1cn, value: 2400n },
];

async function showFullHd({ electron, page, click }: DemoWindow): Promise<void> {
  await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0]!.setSize(1900, 1150),
  );
  await click('Writes: off');
  await page.getByRole('button', { name: 'Writes: on' }).waitFor();
  for (const write of FULL_HD_PACKED)
    await page.evaluate((request) => window.regscope.request('write', request), write);
  await click('Picture');
  await click('Stream');
  await page.getByText('1920x1080 SRGGB10P').waitFor();
  const { x, y } = (await page
    .getByRole('separator', { name: 'Resize the picture' })
    .boundingBox())!;
  const { width } = (await page.locator('.side-pane').boundingBox())!;
  await page.mouse.move(x, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + width - VIEW.width, y + 100, { steps: 5 });
  await page.mouse.up();
}

/** Counts the pictures that reach the screen. Several within one screen frame count as one. */
function countPictures(page: Page): Promise<number> {
  return page.evaluate(async (seconds) => {
    const context = document.querySelector<HTMLCanvasElement>('.frame canvas')!.getContext('2d')!;
    const put = context.putImageData.bind(context);
    let [shown, isNew] = [0, false];
    context.putImageData = (image: ImageData, x: number, y: number) => {
      isNew = true;
      put(image, x, y);
    };
    const start = await new Promise<number>(requestAnimationFrame);
    while ((await new Promise<number>(requestAnimationFrame)) - start < seconds * 1000) {
      shown += Number(isNew);
      isNew = false;
    }
    return shown;
  }, SECONDS);
}

async function streamedPicture(window: DemoWindow): Promise<Figure> {
  const { page, click } = window;
  await page.locator('#grid-cursor').waitFor();
  const idle = median((await recordFrames(page, 3000)).frames);
  await showFullHd(window);
  await click('Live');
  await sleep(5000);
  const [{ frames, longTasks }, shown] = await Promise.all([
    recordFrames(page, SECONDS * 1000),
    countPictures(page),
  ]);
  const { width, height } = (await page.locator('.frame canvas').boundingBox())!;
  const polled = /on screen at (\S+) Hz/.exec(await page.getByRole('contentinfo').innerText())?.[1];
  const share = frames.filter((frame) => frame <= idle * 1.25).length / frames.length;
  return {
    work: `1080p packed 10-bit frames in a ${width}x${height} view, with the grid polled at 30 Hz`,
    measured: `${(shown / SECONDS).toFixed(1)} pictures a second, polled at ${polled ?? 'unknown'} Hz`,
    reference: `30 frames a second; idle frame: ${ms(idle)}`,
    result: `${((100 * shown) / SECONDS / 30).toFixed(1)}% shown; ${(share * 100).toFixed(1)}% of screen frames within 1.25x; ${longTasks.length} tasks over 50 ms`,
    goal: '99%; 95%, and none',
    met: shown >= 0.99 * 30 * SECONDS && share >= 0.95 && longTasks.length === 0,
  };
}

export async function measurePicture(executable: string): Promise<Figure[]> {
  return [await inDemoWindow(executable, streamedPicture, { pinned: [] })];
}

function gapsIn(sequences: number[]): number {
  return sequences.at(-1)! - sequences[0]! + 1 - sequences.length;
}

export async function measureCapture(): Promise<Figure[]> {
  const guest = await Guest.boot();
  try {
    await output(guest, 'v4l2-ctl -d 3 -v width=640,height=360 -p 30');
    let [ours, theirs] = [0, 0];
    for (let round = 0; round < 3; round++) {
      const count = CAPTURED_FRAMES / 3;
      const printed = await output(guest, `node dist/cli.js capture -d 3 --count ${count} --json`);
      ours += (JSON.parse(printed) as { dropped: number }).dropped;
      const log = await output(
        guest,
        `v4l2-ctl -d 3 --stream-mmap --stream-count ${count} --verbose >/tmp/log 2>&1; cat /tmp/log`,
      );
      theirs += gapsIn(
        [...log.matchAll(/dqbuf: .*seq: +(\d+)/g)].map(([, number]) => Number(number)),
      );
    }
    return [
      {
        work: `\`capture\` of ${CAPTURED_FRAMES} frames from vivid at 30 a second, in the lab`,
        measured: `${ours} dropped`,
        reference: `\`v4l2-ctl --stream-mmap\`: ${theirs} dropped`,
        result: `${ours - theirs} more`,
        goal: 'no more',
        met: ours <= theirs,
      },
    ];
  } finally {
    await guest.stop();
  }
}
