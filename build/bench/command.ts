import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { median, ms, withinRatio, type Figure } from './figure';
import { ROOT } from '../root';

const ROUNDS = 41;
const READ = [path.join(ROOT, 'dist/cli.js'), '--demo', 'read', 'demo-sensor', 'CHIP_ID'];

/**
 * Times one `read` command. It gets a minimal environment, since a variable such as
 * NODE_EXTRA_CA_CERTS also slows down the empty Node used as the reference.
 */
function oneRead(how: string, executable: string, env: NodeJS.ProcessEnv): Figure {
  const times = { ours: [] as number[], empty: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, args] of [
      ['ours', READ],
      ['empty', ['-e', '0']],
    ] as const) {
      const start = performance.now();
      execFileSync(executable, args, { env, stdio: 'pipe' });
      times[name].push(performance.now() - start);
    }
  }
  const [ours, empty] = [median(times.ours), median(times.empty)];
  return {
    work: `One \`read\` on the demo board, whole process, ${how}`,
    measured: ms(ours),
    reference: `empty Node: ${ms(empty)}`,
    ...withinRatio(ours / empty, 2),
  };
}

export function measureCommand(electron: string): Figure[] {
  return [
    oneRead('as the .deb and the tar.gz run it', electron, { ELECTRON_RUN_AS_NODE: '1' }),
    {
      ...oneRead('as an npm install runs it', process.execPath, {}),
      goal: undefined,
      met: undefined,
    },
  ];
}
