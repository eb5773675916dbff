import fs from 'node:fs';
import {
  HARDWARE_CASES,
  runHardwareCase,
  type Board,
} from '../../../electron/engine/testing/hardware-suite';
import { createLinuxSystem } from '../../../electron/hardware/linux-system';

const parameter = (name) => `/sys/module/labcard/parameters/${name}`;
const counter = (name) => Number(fs.readFileSync(parameter(name), 'utf8'));

const board: Board = {
  system: createLinuxSystem(),
  node: '/dev/video10',
  bridge: { name: 'labcard', id: 0x1abca4d0n },
  gappy: { name: 'tvp5150 0-005c', hazard: 0xb0n },
  errnoAsValue: { name: 'saa7115 0-0025', busAddress: 0x25 },
  withNode: { name: 'ov7670 0-0021', node: '/dev/v4l-subdev9' },
  noCallbacks: 'Scaler',
  overlayNode: '/dev/video4',
  sleeper: { name: 'imx219 0-0010', id: [0x02n, 0x19n] },
  counts: () => ({ reads: counter('reads'), writes: counter('writes') }),
  silence: (address) => fs.writeFileSync(parameter('dead_addr'), String(address ?? -1)),
};

async function main() {
  const outcomes = {};
  for (const name of Object.keys(HARDWARE_CASES)) {
    outcomes[name] = await runHardwareCase(name, board).then(
      () => 'passed',
      (error) => error.stack,
    );
  }
  console.log(JSON.stringify(outcomes));
}

void main();
