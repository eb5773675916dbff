import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ROOT } from './app';

/**
 * Runs dist/cli.js without a DISPLAY, and returns its exit status and output. It has none of the
 * user's chips, unless `folder` is the one that a test's window keeps its settings in.
 */
export function regscope(
  args: string | string[],
  input?: string | Buffer,
  folder = '/nonexistent',
) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [path.join(ROOT, 'dist/cli.js'), ...words],
    {
      encoding: 'utf8',
      input,
      maxBuffer: 2 ** 27,
      env: {
        PATH: process.env.PATH,
        XDG_CONFIG_HOME: path.join(folder, 'config'),
        XDG_STATE_HOME: path.join(folder, 'state'),
      },
    },
  );
  return { status, stdout, stderr };
}
