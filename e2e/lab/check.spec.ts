// Proves the driver check: on faults planted in a driver of our own, and on the kernel's drivers,
// whose failures were each confirmed in their source.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { RULES } from '../../shared/analysis/driver-check/rules';
import { ROOT } from '../support/app';
import { BoardLab, expect, test } from './board';
import { camera, ccsSensor, chip, line, LOAD_CARD, receiver, sensor } from './board-lines';
import { SENSORS } from './sensors';
import { bootSshBoard } from './ssh-board';

const FIRST_BUS = 10;
const LONG = { timeoutMs: 600_000 };

/** Each set of faults in board-planted.c, and the rules that object. The first two get a device tree node. */
const WITHOUT_FRAMES = {
  none: [],
  'link-rate': ['link-rate'],
  'required-controls,selections,orientation,flips,defaults': [
    'required-controls',
    'selections',
    'orientation',
    'flips',
    'defaults',
  ],
  'exposure-range': ['exposure-range'],
  'stale-range': ['exposure-range'],
  'control-writes': ['control-writes'],
  'asleep-writes': ['asleep-writes'],
  'distinct-writes': ['distinct-writes'],
  overflow: ['distinct-writes'],
  'shared-bits': ['shared-bits'],
  'flip-layout': ['flip-layout'],
  'idle-power': ['idle-power'],
  'control-leak': ['idle-power'],
};
const WITH_FRAMES = {
  none: [],
  'unwritten-flip,frame-rate,controls-survive,exposure-brightens,restarts': [
    'control-writes',
    'frame-rate',
    'controls-survive',
    'exposure-brightens',
    'restarts',
  ],
  'least-blanking,gain-brightens,bayer-order,stream-leak': [
    'frame-rate',
    'gain-brightens',
    'bayer-order',
    'restarts',
  ],
};

/** These have no sub-device node. */
const REFUSED = ['mt9v011', 'ov6650', 'ov7640', 'ov9640'];

/** Reads the manual's table of findings, as each driver's failing rules. */
function documentedFailures(): Map<string, string[]> {
  const manual = fs.readFileSync(path.join(ROOT, 'docs/how-to/check-a-driver.md'), 'utf8');
  const failures = new Map();
  for (const [, rule, drivers] of manual
    .split('## Findings')[1]
    .matchAll(/^\| `(\S+)` +\| ([^|]+)\|/gm))
    for (const driver of drivers.trim().split(', '))
      failures.set(driver, [...(failures.get(driver) ?? []), rule]);
  return failures;
}

async function checkAll(board: BoardLab, amount: number, streams = false) {
  const buses = Array.from({ length: amount }, (_, at) => FIRST_BUS + at);
  const args = buses.map((bus) => (streams ? `${bus},${bus}` : bus));
  return JSON.parse(await board.runScript('driver-checks', args.join(' '), LONG));
}

function idsOf({ rules }, ...verdicts: string[]): string[] {
  return rules.filter(({ verdict }) => verdicts.includes(verdict)).map(({ id }) => id);
}

test.describe.configure({ timeout: LONG.timeoutMs });

for (const [streams, planted] of [
  [false, WITHOUT_FRAMES],
  [true, WITH_FRAMES],
] as const) {
  test(`each planted fault is caught by its rule alone, ${streams ? 'with' : 'without'} a stream`, async ({
    board,
  }) => {
    const all = Object.keys(planted);
    await board.build(
      ...all.flatMap((faults, at) => [
        receiver(FIRST_BUS + at, 'csi', { camera: 1 }),
        chip(FIRST_BUS + at, 'planted', {
          faults,
          node: at < 2 ? `/lab/planted-${at}` : undefined,
        }),
      ]),
    );
    const results = await checkAll(board, all.length, streams);
    results.forEach((result, at) => {
      expect
        .soft(idsOf(result, 'fail', 'advice'), JSON.stringify(result.rules))
        .toEqual(planted[all[at]]);
      expect.soft(result, all[at]).toMatchObject({ isRestored: true, after: result.before });
    });
    if (streams) expect(idsOf(results[0], 'pass')).toEqual(RULES.map(({ id }) => id));
    const caught = new Set(Object.values({ ...WITHOUT_FRAMES, ...WITH_FRAMES }).flat());
    expect(RULES.filter(({ id }) => !caught.has(id))).toEqual([]);
  });
}

const DRIVERS = [...Object.keys(SENSORS), 'imx290', 'ccs'];

for (const half of [0, 1]) {
  const drivers = DRIVERS.filter((_, at) => at % 2 === half);
  test(`the failures of ${drivers.join(', ')} are those in the manual, and all is put back`, async ({
    board,
  }) => {
    const linesOf = (driver: string, bus: number) =>
      driver === 'imx290'
        ? camera(bus, bus, driver)
        : [receiver(bus, 'csi'), driver === 'ccs' ? ccsSensor(bus) : sensor(bus, driver)];
    await board.build(...drivers.flatMap((driver, at) => linesOf(driver, FIRST_BUS + at)));
    const documented = documentedFailures();
    expect(DRIVERS).toEqual(expect.arrayContaining([...documented.keys()]));
    const results = await checkAll(board, drivers.length);
    drivers.forEach((driver, at) => {
      const result = results[at];
      expect.soft(!!result.failure?.refused, driver).toBe(REFUSED.includes(driver));
      if (REFUSED.includes(driver)) return;
      expect
        .soft(idsOf(result, 'fail').sort(), driver)
        .toEqual([...new Set(documented.get(driver))].sort());
      // ov64a40 reports another crop at probe than in the same mode later, and lets nobody set it.
      const state = (text: string) =>
        driver === 'ov64a40' ? text.replace(/Selection: .*/, '') : text;
      expect
        .soft([result.isRestored, state(result.after)], driver)
        .toEqual([true, state(result.before)]);
    });
  });
}

const STATE = `v4l2-ctl -d /dev/$(ls /sys/bus/i2c/devices/10-003c/video4linux) --list-ctrls --get-subdev-fmt 0
  v4l2-ctl -d 10 -V; cat /sys/bus/i2c/devices/10-003c/power/{control,runtime_status}; ls /sys/kernel/tracing/instances 2>/dev/null | wc -l`;

const SET_UP = `node dist/cli.js pipeline -d 10 --fix --size 640x480
  v4l2-ctl -d /dev/$(ls /sys/bus/i2c/devices/10-003c/video4linux) -c vertical_blanking=600,exposure=777,analogue_gain=9`;

test('the command passes imx219 and imx290 with a stream, and leaves a running stream alone', async ({
  board,
}) => {
  await board.build(...camera(10, 10, 'imx219'), ...camera(11, 11, 'imx290'));
  await board.sh(`${SET_UP}; node dist/cli.js pipeline -d 11 --fix --size 1280x720`);
  const before = await board.sh(STATE);
  const [imx219, imx290] = await board.jsonOfEach([
    'check imx219 --stream',
    'check imx290 --stream',
  ]);
  expect(idsOf(imx219, 'fail', 'advice', 'not-checked')).toEqual(['orientation', 'link-rate']);
  expect(idsOf(imx290, 'fail', 'advice', 'not-checked')).toEqual(['orientation']);
  expect(await board.sh(STATE)).toBe(before);

  await board.sh(`v4l2-ctl -d 10 --stream-mmap >/dev/null 2>&1 &
    wait_for active /sys/bus/i2c/devices/10-003c/power/runtime_status; sleep 1`);
  const { transfers } = (await board.traffic()).get(10);
  // Opening this receiver is not known to be harmless, so the user must name its node.
  expect((await board.regscope('check imx219')).stderr).toContain('-d /dev/video10');
  expect(await board.regscope('check imx219 -d 10')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Another program is streaming'),
  });
  expect((await board.traffic()).get(10).transfers).toBe(transfers);

  await board.sh(
    'busybox killall v4l2-ctl; wait_for suspended /sys/bus/i2c/devices/10-003c/power/runtime_status',
  );
  await board.build(line('hold', { bus: 10, at: 0x600 }));
  const overtaken = board.regscope('check imx219 -d 10');
  await board.untilHeld();
  await board.sh('v4l2-ctl -d 10 --stream-mmap >/dev/null 2>&1 & sleep 2');
  await board.build(line('hold', { bus: 10 }));
  expect(await overtaken).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('began to stream'),
  });

  // After a flip, imx219 reports its old bus code until the format is next set.
  await board.sh(`busybox killall v4l2-ctl; wait_for suspended /sys/bus/i2c/devices/10-003c/power/runtime_status
    v4l2-ctl -d /dev/$(ls /sys/bus/i2c/devices/10-003c/video4linux) -c horizontal_flip=1`);
  const flipped = await board.sh(STATE);
  await board.json('check imx219');
  expect(await board.sh(STATE)).toBe(flipped);
});

test('a check that is ended in a flipped stream puts controls and formats back, here and on a board', async () => {
  const remote = await bootSshBoard({ card: null });
  try {
    const lab = new BoardLab(remote.guest);
    await lab.sh(LOAD_CARD);
    await lab.build(...camera(10, 10, 'imx219'));
    await lab.sh(SET_UP);
    const before = await lab.sh(STATE);
    const script = lab.bundleScript('ended-check');
    const { host, guest } = lab.guest.exchange;
    const runs = [
      () => lab.guest.run(`node ${guest}/${script} quit`, LONG),
      () => lab.guest.run(`node ${guest}/${script} kill`, LONG),
      () =>
        spawnSync('node', [`${host}/${script}`, 'kill', remote.target], {
          cwd: ROOT,
          env: { ...process.env, ...remote.env },
          encoding: 'utf8',
        }),
    ];
    for (const run of runs) {
      expect((await run()).stdout).toMatch(/^ending in (BA10|GB10)\n$/);
      await expect
        .poll(async () => (await lab.guest.run(STATE)).stdout, { timeout: 40_000 })
        .toBe(before);
    }
  } finally {
    await remote.stop();
  }
});
