import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { median, ms, withinRatio, type Figure } from './figure';
import { ROOT, scratchFolder } from './paths';

const ROUNDS = 9;

/** A main script that prints the time of the first frame after `selector` matches, and exits. */
function probeScript(selector: string, start: string): string {
  const inPage = `new Promise(function check(done) {
    if (document.querySelector('${selector}')) requestAnimationFrame(() => done(Date.now()));
    else setTimeout(check, 2, done);
  })`;
  return `const { app, BrowserWindow } = require('electron');
    app.on('web-contents-created', (_event, page) => page.once('dom-ready', async () => {
      console.log(await page.executeJavaScript(${JSON.stringify(inPage)}));
      app.exit();
    }));
    ${start}`;
}

/** Neither side runs under Playwright, whose own start would flatter the ratio. */
export function measureLaunch(executable: string): Figure[] {
  const folder = scratchFolder();
  const main = JSON.stringify(path.join(ROOT, 'dist/main.js'));
  const scripts = {
    empty: probeScript(
      'body',
      "app.whenReady().then(() => new BrowserWindow({ width: 1360, height: 840 }).loadURL('data:text/html,'));",
    ),
    ours: probeScript(
      '.grid [data-state=live]',
      `process.argv = [process.execPath, '--demo']; require(${main});`,
    ),
  };
  const times = { empty: [] as number[], ours: [] as number[] };
  // The first round fills the caches.
  for (let round = -1; round < ROUNDS; round++) {
    for (const name of ['empty', 'ours'] as const) {
      const script = path.join(folder, `${name}.js`);
      fs.writeFileSync(script, scripts[name]);
      const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
      const start = Date.now();
      const { stdout } = spawnSync(executable, [...flags, script], {
        encoding: 'utf8',
        timeout: 60_000,
        env: { ...process.env, XDG_CONFIG_HOME: folder },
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
      ...withinRatio(median(times.ours) / median(times.empty), 1.5),
    },
  ];
}
