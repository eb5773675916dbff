import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { formatSnapshot } from '@shared/formats/snapshot/write';
import { createBlock } from '@shared/model/register-block';
import { median, ms, type Figure } from './figure';
import { ROOT } from '../root';
import { scratchFolder } from './scratch';

/** Generates a snapshot of `length` registers. `variant` alters one value in a hundred. */
function snapshotText(length: number, variant: number): string {
  const registers = createBlock(length);
  registers.sizes.fill(4);
  for (let index = 0; index < length; index++) {
    registers.addresses[index] = BigInt(index * 4);
    registers.values[index] = BigInt(
      (Math.imul(index, 2654435761) ^ (index % 100 ? 0 : variant)) >>> 0,
    );
  }
  return formatSnapshot({ source: {}, chips: [{ name: 'bridge', registers }] });
}

function diffCost(folder: string, length: number): { time: number; megabytes: number } {
  const files = [0, 1].map((variant) => {
    const file = path.join(folder, `${variant}.json`);
    fs.writeFileSync(file, snapshotText(length, variant));
    return file;
  });
  const probe = path.join(folder, 'peak.cjs');
  fs.writeFileSync(
    probe,
    "process.on('exit', () => console.error(process.resourceUsage().maxRSS));",
  );
  const runs = [0, 1, 2].map(() => {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['-r', probe, path.join(ROOT, 'dist/cli.js'), 'diff', ...files],
      {
        encoding: 'utf8',
        stdio: ['ignore', 'ignore', 'pipe'],
      },
    );
    if (status !== 1) throw new Error(`diff found no difference: ${stderr}`);
    return { time: performance.now() - start, kilobytes: Number(stderr.trim().split('\n').at(-1)) };
  });
  return {
    time: median(runs.map((run) => run.time)),
    megabytes: median(runs.map((run) => run.kilobytes)) / 1024,
  };
}

export function measureFiles(): Figure[] {
  const folder = scratchFolder();
  const small = diffCost(folder, 65_536);
  const large = diffCost(folder, 655_360);
  const ratios = [large.time / small.time, large.megabytes / small.megabytes] as const;
  return [
    {
      work: 'Open and diff two snapshots of 655,360 registers',
      measured: `${ms(large.time)}, ${large.megabytes.toFixed(0)} MB`,
      reference: `65,536: ${ms(small.time)}, ${small.megabytes.toFixed(0)} MB`,
      result: `${ratios[0].toFixed(1)}x the time, ${ratios[1].toFixed(1)}x the memory`,
      goal: 'at most 12x',
      met: ratios.every((ratio) => ratio <= 12),
    },
  ];
}
