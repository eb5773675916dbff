// Counts imx219's I2C transfers during a driver check, and then while v4l2-ctl sets each of the
// values whose writes the check compares.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { unwrap } from '@shared/base/failure';
import { BOARD } from '../../../e2e/lab/board-lines';
import { createLinuxSystem } from '../../../electron/hardware/local/linux-system';
import { EngineClient } from '../../../electron/links/client';
import { directLink } from '../../../electron/links/direct';

const chip = 'imx219 10-003c';

function transfers(): number {
  return Number(/transfers (\d+)/.exec(fs.readFileSync(BOARD, 'utf8'))![1]);
}

async function main(): Promise<void> {
  const engine = new EngineClient(directLink(createLinuxSystem()));
  await engine.call('scan', {});
  await engine.call('allowWrites', { allowed: true });
  const atStart = transfers();
  const { powered } = await engine.call('checkDriver', { job: 'check', chip });
  const afterCheck = transfers();
  const settings = unwrap(powered).controls.flatMap(({ control, trials }) =>
    trials.map(({ value }) => `${control.name}=${value}`),
  );
  const { node } = await engine.call('listControls', { chip });
  await engine.call('keepPowered', { chip, keep: true });
  for (const setting of settings) execFileSync('v4l2-ctl', ['-d', node, '-c', setting]);
  console.log(
    JSON.stringify({
      ofCheck: afterCheck - atStart,
      once: transfers() - afterCheck,
      values: settings.length,
    }),
  );
  await engine.close();
}

void main();
