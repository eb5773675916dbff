// Starts Electron for benchmarks with a custom main script. Playwright's overhead would skew the
// comparison between Regscope's window and an empty one.
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../root';
import { scratchFolder } from './scratch';

/** Main-process code that opens an empty window (the reference) or Regscope's window. */
export const WINDOWS = {
  empty:
    "app.whenReady().then(() => new BrowserWindow({ width: 1360, height: 840 }).loadURL('data:text/html,'));",
  ours: `process.argv = [process.execPath, '--demo']; require(${JSON.stringify(path.join(ROOT, 'dist/main.js'))});`,
};

export function probeCommand(code: string): { args: string[]; env: NodeJS.ProcessEnv } {
  const folder = scratchFolder();
  const script = path.join(folder, 'probe.js');
  fs.writeFileSync(script, `const { app, BrowserWindow } = require('electron');\n${code}`);
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return { args: [...flags, script], env: { ...process.env, XDG_CONFIG_HOME: folder } };
}
