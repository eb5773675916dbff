// npm run bench [-- NAME...]: runs benchmarks and their reference measurements, and prints a table.
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { findRuntime } from '../../electron/cli/runtime/find';
import { measureBisect } from './bisect';
import { measureBoard } from './board';
import { measureCheck } from './check';
import { measureCommand } from './command';
import { formatFigures, type Figure } from './figure';
import { measureFiles } from './files';
import { measureGrid } from './grid';
import { measureIdle } from './idle';
import { measureLab } from './lab';
import { measureLaunch } from './launch';
import { measureMemory } from './memory';
import { ROOT } from '../root';
import { measureCapture, measurePicture } from './picture';
import { measureTrace } from './trace';
import { measureWatch } from './watch';

const MEASUREMENTS: Record<string, (executable: string) => Figure[] | Promise<Figure[]>> = {
  command: measureCommand,
  lab: measureLab,
  board: measureBoard,
  watch: measureWatch,
  grid: measureGrid,
  picture: measurePicture,
  capture: measureCapture,
  trace: measureTrace,
  idle: measureIdle,
  launch: measureLaunch,
  files: measureFiles,
  memory: measureMemory,
  bisect: measureBisect,
  check: measureCheck,
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !(name in MEASUREMENTS));
  if (unknown)
    throw new Error(
      `There is no benchmark "${unknown}". There are ${Object.keys(MEASUREMENTS).join(', ')}.`,
    );
  const { executable, version } = await findRuntime(ROOT);
  const figures: Figure[] = [];
  for (const [name, measure] of Object.entries(MEASUREMENTS)) {
    if (names.length > 0 && !names.includes(name)) continue;
    console.error(`Measuring: ${name}`);
    figures.push(...(await measure(executable)));
  }
  const cpus = os.cpus();
  console.log(
    `${cpus.length} cores of ${cpus[0]?.model ?? 'unknown'}, Node ${process.version}, Electron ${version}\n`,
  );
  console.log(formatFigures(figures));
}

if (process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY) {
  main(process.argv.slice(2)).catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  });
} else {
  const again = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  process.exitCode =
    spawnSync('xvfb-run', ['-a', '-s', '-screen 0 1920x2160x24', ...again], { stdio: 'inherit' })
      .status ?? 1;
}
