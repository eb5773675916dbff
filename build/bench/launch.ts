import { spawnSync } from 'node:child_process';
import { median, ms, withinRatio, type Figure } from './figure';
import { probeCommand, WINDOWS } from './probe';

const ROUNDS = 21;

/** A main script that prints the time of the first frame after `selector` matches, and exits. */
function probeScript(selector: string, start: string): string {
  const inPage = `new Promise(function check(done) {
    if (document.querySelector('${selector}')) requestAnimationFrame(() => done(Date.now()));
    else setTimeout(check, 2, done);
  })`;
  return `app.on('web-contents-created', (_event, page) => page.once('dom-ready', async () => {
      console.log(await page.executeJavaScript(${JSON.stringify(inPage)}));
      setTimeout(() => app.exit(), Number(process.env.STAY_MS));
    }));
    ${start}`;
}

export function measureLaunch(executable: string): Figure[] {
  const commands = {
    empty: probeCommand(probeScript('body', WINDOWS.empty)),
    ours: probeCommand(probeScript('.grid [data-state=live]', WINDOWS.ours)),
  };
  const times = { empty: [] as number[], ours: [] as number[] };
  // Round -1 is not timed. It fills the caches, and stays open until Chromium has written them.
  for (let round = -1; round < ROUNDS; round++) {
    for (const name of ['empty', 'ours'] as const) {
      const { args, env } = commands[name];
      const start = Date.now();
      const { stdout } = spawnSync(executable, args, {
        encoding: 'utf8',
        timeout: 60_000,
        env: { ...env, STAY_MS: round < 0 ? '3000' : '0' },
      });
      if (!Number(stdout)) throw new Error(`The ${name} window never showed`);
      if (round >= 0) times[name].push(Number(stdout) - start);
    }
  }
  return [
    {
      work: 'Launch to first values on the demo board',
      measured: ms(median(times.ours)),
      reference: `empty Electron window: ${ms(median(times.empty))}`,
      ...withinRatio(median(times.ours) / median(times.empty), 1.4),
    },
  ];
}
