import { setTimeout as sleep } from 'node:timers/promises';
import { CHANNELS } from '@shared/contract/channels';
import { inDemoWindow, showChangingGrid, WATCHED, type DemoWindow } from './demo-window';
import { median, type Figure } from './figure';

const FILLER_SAMPLES = 700_000;

/** Fills the watch history with fake samples, since real ones would take eleven minutes. */
async function fillHistory({ electron, page }: DemoWindow): Promise<void> {
  await page.keyboard.press('F6');
  await page.getByRole('button', { name: 'Live', pressed: true }).click();
  await electron.evaluate(
    async ({ BrowserWindow }, { channel, columns, samples }) => {
      const rows = 1000;
      for (let first = 0; first < samples; first += rows) {
        const data = {
          watchId: 1,
          times: new Float64Array(rows),
          sentAt: 0,
          values: BigUint64Array.from({ length: rows * columns }, (_, index) =>
            BigInt(index % 251),
          ),
          failed: new Uint8Array(rows * columns),
          failures: new Array(columns).fill(null),
          missed: 0,
        };
        BrowserWindow.getAllWindows()[0]!.webContents.send(channel, { event: 'watched', data });
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    },
    { channel: CHANNELS.event, columns: WATCHED.length, samples: FILLER_SAMPLES },
  );
}

/** Returns the total working set of all processes in MB, as the median over one minute. */
async function minuteOfMemory({ electron }: DemoWindow): Promise<number> {
  const readings = [];
  for (let reading = 0; reading < 12; reading++) {
    await sleep(5000);
    readings.push(
      await electron.evaluate(({ app }) =>
        app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize, 0),
      ),
    );
  }
  return median(readings) / 1024;
}

export function measureMemory(executable: string): Promise<Figure[]> {
  return inDemoWindow(executable, async (window) => {
    await showChangingGrid(window);
    await fillHistory(window);
    await window.click('Live');
    const first = await minuteOfMemory(window);
    await sleep(8 * 60_000);
    const tenth = await minuteOfMemory(window);
    const growth = (tenth / first - 1) * 100;
    return [
      {
        work: 'Ten minutes of polling with full history',
        measured: `tenth minute: ${tenth.toFixed(0)} MB`,
        reference: `first minute: ${first.toFixed(0)} MB`,
        result: `${growth >= 0 ? '+' : ''}${growth.toFixed(1)}%`,
        goal: 'within 10%',
        met: growth <= 10,
      },
    ];
  });
}
