// Runs `playwright test ARGS` with an Electron runtime.
import path from 'node:path';
import { findRuntime } from '../electron/cli/runtime';
import { reasonOf, runInForeground } from '../electron/cli/runtime/programs';
import { electronEnvironment } from '../electron/cli/runtime/window';

const root = path.resolve(__dirname, '..');

async function runPlaywright(args: string[]): Promise<number> {
  const { executable } = await findRuntime(root);
  const env = { ...electronEnvironment(), REGSCOPE_ELECTRON: executable };
  const playwright = [require.resolve('@playwright/test/cli'), 'test', ...args];
  return runInForeground(process.execPath, playwright, env);
}

runPlaywright(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error: unknown) => {
    console.error(reasonOf(error));
    process.exitCode = 1;
  },
);
