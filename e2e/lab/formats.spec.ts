import fs from 'node:fs';
import { test as onBoard } from './board';
import { receiver, sensor } from './board-lines';
import { expect, test } from './fixtures';

test('planned formats make vimc start, as predicted, and are taken back whole', async ({ lab }) => {
  const rounds = JSON.parse(await lab.runScript('vimc-fixes'));
  for (const {
    round,
    isPlanHarmless,
    planned,
    accepted,
    lacksLink,
    starts,
    before,
    after,
  } of rounds)
    expect({ round, isPlanHarmless, accepted, starts, after }).toEqual({
      round,
      isPlanHarmless: true,
      accepted: planned,
      starts: !lacksLink,
      after: before,
    });
  expect(rounds.filter(({ accepted }) => accepted.length > 2).length).toBeGreaterThan(3);
});

test('pipeline --fix makes a fresh vimc stream, and prints commands that put it back', async ({
  lab,
}) => {
  const state = () => lab.sh('media-ctl -p; v4l2-ctl -d 0 -V; v4l2-ctl -d 2 -V');
  // What media-ctl prints is judged like the device itself, apart from the video nodes' formats.
  const judged = async (command: string) =>
    JSON.parse((await lab.guest.run(command)).stdout)
      .findings.filter(({ mend }) => mend?.startsWith('media-ctl'))
      .map(({ problem }) => problem);
  await lab.sh(`media-ctl -V '"Sensor A":0 [fmt:SRGGB8_1X8/320x240]'`);
  const live = await judged('node dist/cli.js pipeline -d 2 --json');
  expect(live).not.toEqual([]);
  expect(await judged('media-ctl -p | node dist/cli.js pipeline - -d 2 --json')).toEqual(live);
  const before = await state();
  const { undo } = await lab.json("pipeline -d 2 --fix --size 96x64 --connect 'busybox sh'");
  expect(await lab.json('capture -d 2 --count 2')).toMatchObject({ width: 96, frames: 2 });
  await lab.sh(undo.join(' && '));
  expect(await state()).toBe(before);

  await lab.sh(
    'v4l2-ctl -d 3 -v width=320,height=180; v4l2-ctl -d 3 --stream-mmap >/tmp/frames 2>&1 & wait_for "<" /tmp/frames',
  );
  expect(await lab.regscope('pipeline -d 3 --fix --size 640x360')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Another program is streaming'),
  });
});

test("vivid's node is set from its own lists, and gives its rate and means", async ({ lab }) => {
  await lab.json('pipeline -d 3 --fix --size 320x180 --pixel-format GREY');
  expect(await lab.sh('v4l2-ctl -d 3 -V -p 25')).toMatch(/320\/180[^]*'GREY'/);
  const { figures } = await lab.json('timing -d 3 bridge0');
  expect(figures.frameRate.declared).toBe(25);

  // vivid applies its brightness only to formats with colour.
  await lab.sh('v4l2-ctl -d 3 -c osd_text_mode=2 -v pixelformat=YUYV');
  const swept = await lab.sh('node dist/cli.js sweep -d 3 bridge0 brightness 64-128 --by 64');
  const { exchange } = lab.guest;
  await lab.sh(`v4l2-ctl -d 3 --stream-mmap --stream-count 1 --stream-to ${exchange.guest}/frame`);
  const frame = fs.readFileSync(`${exchange.host}/frame`).filter((_, at) => at % 2 === 0);
  const mean = frame.reduce((sum, value) => sum + value, 0) / frame.length;
  const [dark, usual] = swept
    .split('\n')
    .slice(1, 3)
    .map((line) => Number(line.split(',')[2]));
  expect([Math.abs(usual - mean) < 1, dark < usual - 20]).toEqual([true, true]);
});

onBoard("a real sensor's driver gets one of its own modes", async ({ board }) => {
  await board.build(receiver(10, 'csi'), sensor(3, 'imx219'));
  const { choices } = await board.json('pipeline -d 10 --fix --dry-run');
  expect(choices.sizes).toContainEqual({
    least: { width: 1640, height: 1232 },
    most: { width: 1640, height: 1232 },
  });
  await board.regscope('pipeline -d 10 --fix --size 1640x1232 --code SRGGB8_1X8');
  const subdev = '/dev/$(ls /sys/bus/i2c/devices/3-003c/video4linux)';
  expect(await board.sh(`v4l2-ctl -d ${subdev} --get-subdev-fmt`)).toMatch(/1640\/1232[^]*SRGGB8/);
});
