// Each vendor's receiver, imitated as its source behaves.
import { expect, test, type BoardLab } from './board';
import { chip, line, receiver } from './board-lines';
import {
  AS_LIBCAMERA,
  GAIN,
  jetson,
  MEDIA_CTL,
  OLD_KERNEL,
  OPENS,
  PI5,
  ROCKCHIP,
} from './soc-lines';

const FLAT = { R: 200, Gr: 200, Gb: 200, B: 200 };
const STUB = "--connect 'busybox sh'";

const writtenTo = async (board: BoardLab, bus: number) => (await board.traffic()).get(bus).written;

for (const stock of [false, true]) {
  test.describe(stock ? 'on a distribution kernel' : 'with the debug option', () => {
    test.use({ stock });

    test('no receiver that may act on an open is opened until it is chosen', async ({ board }) => {
      await board.build(
        ...ROCKCHIP,
        receiver(11, 'mx6s-csi'),
        chip(2, 'ov5640_mipi', { stand_in: 1, preset: '0x300a:5640' }),
        receiver(12, 'acme-csi'),
      );
      const [chips, { findings }, read] = await board.jsonOfEach([
        'chips',
        'doctor',
        'read imx708 CHIP_ID',
        'read ov5640 0x300a',
        'controls imx708',
        'timing imx708',
        'overlay',
      ]);
      expect(chips.filter(({ i2c }) => i2c)).toMatchObject([
        { chip: 'imx708', driver: 'rkcif', busInfo: 'platform:rkcif.10' },
        { chip: 'ov5640', driver: 'mx6s-csi' },
      ]);
      expect(read.chips[0].named).toEqual({ CHIP_ID: '0x0708' });
      expect(JSON.stringify(findings)).toMatch(
        /video12 is left closed, since opening it may power/,
      );
      const typo = await board.regscope('read imx780 0');
      expect([typo.status, typo.stderr]).toEqual([2, expect.stringContaining('-d /dev/video12')]);
      expect(await board.sh(`cat ${OPENS}`)).toBe('0\n');
      expect(await writtenTo(board, 4)).toEqual(new Map());

      await board.json('chips -d 10');
      expect(await writtenTo(board, 4)).toEqual(new Map([[0x103, 1]]));
    });
  });
}

test("a Rockchip's compact frames are read right, and a pipeline check spares them", async ({
  board,
}) => {
  await board.sh('echo vimc.0 >/sys/bus/platform/drivers/vimc/unbind');
  await board.build(...ROCKCHIP);
  const checked = await board.regscope('pipeline');
  expect(checked.stderr).toMatch(/left closed, since opening it resets[^]*add -d \/dev\/video10/);
  expect(await board.sh(`cat ${OPENS}`)).toBe('0\n');

  expect(await board.sh('v4l2-ctl -d 10 -v width=1920,height=64 -V')).toMatch(/'RG10'[^]*: 2560/);
  for (const options of ['', STUB])
    expect(await board.json(`capture ${options}`)).toMatchObject({ damaged: 0, means: FLAT });
});

test('on an unknown receiver, frames that do not fit are not measured until overridden', async ({
  board,
}) => {
  await board.build(
    receiver(10, 'acme-csi', { store: 'compact', misses: 5 }),
    receiver(11, 'acme-csi', { store: 'high' }),
  );
  for (const [node, cause, override] of [
    [10, /stride of 1024 bytes is too short.*--compact/, '--compact'],
    [11, /Values reach 12,812, but .* end at 1,023.*--shift 6/, '--shift 6'],
  ] as const) {
    const { stdout, stderr } = await board.regscope(`capture -d ${node} --json`);
    expect(stderr).toMatch(cause);
    expect(JSON.parse(stdout)).toMatchObject({ damaged: 0, means: null });
    expect(await board.json(`capture -d ${node} ${override}`)).toMatchObject({
      means: FLAT,
      dropped: node === 10 ? 2 : 0,
    });
  }
});

test('a Jetson powers its sensor only for a stream, and says so', async ({ board }) => {
  await board.build(...jetson());
  await board.jsonOfEach(['chips', 'doctor', 'timing imx708']);
  expect(await board.sh(`cat ${OPENS}`)).toBe('0\n');
  for (const options of ['', '--keep-powered']) {
    const read = await board.regscope(`read imx708 CHIP_ID ${options}`);
    expect(read.stderr).toMatch(/only while it streams.*--keep-streaming/);
    expect([read.status, read.stderr]).toEqual([1, expect.not.stringContaining('wiring')]);
  }
  const held = await board.json('read imx708 CHIP_ID --keep-streaming');
  expect(held.chips[0]).toMatchObject({ power: 'active', named: { CHIP_ID: '0x0708' } });

  const lost = await board.regscope('controls imx708 gain=7');
  expect(lost.stdout).toMatch(/accepted 7, but no stream holds.*override_enable is 1/);
  expect(await writtenTo(board, 9)).toEqual(new Map());
  expect((await board.regscope('controls imx708 --explain gain')).stderr).toContain(
    '--keep-streaming',
  );
  expect(await board.json('controls imx708 gain=9 --keep-streaming')).toMatchObject([
    { asleep: false },
  ]);
  expect(await writtenTo(board, 9)).toEqual(new Map([[GAIN, 9]]));
});

test("a Jetson's values, misses and bypass mode are recognised", async ({ board }) => {
  await board.build(...jetson(undefined, { misses: 5 }));
  const { means, dropped, fps } = await board.json('capture -d 10 --count 14');
  expect([means, dropped, Math.round(fps)]).toEqual([FLAT, 3, 30]);
  expect((await board.json('capture -d 10 --shift 6')).means).toEqual(FLAT);

  await board.sh('v4l2-ctl -d 10 -c bypass_mode=1');
  expect(await board.json('controls imx708 bypass_mode')).toMatchObject([{ value: 1 }]);
  const silent = await board.regscope('capture -d 10 --timeout 1');
  expect([silent.status, silent.stderr]).toEqual([
    1,
    expect.stringContaining('bypass_mode control is on'),
  ]);
});

test("a Raspberry Pi 5's mismatches and leftover links are named and mended", async ({ board }) => {
  const state = () => board.sh(`${MEDIA_CTL} -p; v4l2-ctl -d 10 -V`);
  const starts = async () =>
    (
      await board.guest.run('timeout 3 v4l2-ctl -d 10 --stream-mmap --stream-count 2 2>&1')
    ).stdout.includes('<');
  await board.sh('echo vimc.0 >/sys/bus/platform/drivers/vimc/unbind');
  await board.build(...PI5);
  expect((await board.regscope('pipeline')).stdout).toMatch(/Nothing feeds[^]*^1 mismatch found/m);
  await board.sh(`${MEDIA_CTL} -l '"csi2":4 -> "rp1-cfe-csi2_ch0":0 [1]'`);
  const checked = await board.regscope('pipeline --json');
  const { findings, verdict } = JSON.parse(checked.stdout);
  expect([checked.status, verdict, await starts()]).toEqual([1, '2 mismatches found', false]);
  await board.sh(findings.map(({ mend }) => mend).join(' && '));
  await board.sh('v4l2-ctl -d 10 -v width=1536,height=864');
  expect(await starts()).toBe(true);

  await board.sh(AS_LIBCAMERA);
  const silent = await board.regscope('capture --timeout 1');
  expect(silent.stderr).toMatch(/only when every linked node streams[^]*pipeline --fix/);
  expect(silent.stderr).not.toContain('cable');
  expect((await board.regscope('capture -d 14 --timeout 1')).stderr).not.toContain('cable');

  // libcamera also switches the raw node's link off, and the formats may be any.
  await board.sh(
    `${MEDIA_CTL} -l '"csi2":4 -> "rp1-cfe-csi2_ch0":0 [0]' -V '"csi2":0 [fmt:SRGGB10_1X10/800x600]'`,
  );
  const before = await state();
  expect((await board.json('pipeline --fix --dry-run')).links).toHaveLength(6);
  expect(await state()).toBe(before);
  const { undo } = await board.json(`pipeline --fix ${STUB}`);
  expect(await starts()).toBe(true);
  expect(await board.json('capture')).toMatchObject({ node: '/dev/video10', means: FLAT });
  await board.sh(undo.join(' && '));
  expect(await state()).toBe(before);
});

test("the timing of a Raspberry Pi's binned imx219 and long imx708 frames agrees", async ({
  board,
}) => {
  const controls = (rate, hblank, vblank, exposure) =>
    `0x9f0902:${rate},0x9e0902:${hblank},0x9e0901:${vblank},0x980911:${exposure}`;
  await board.build(
    receiver(10, 'unicam'),
    chip(3, 'imx219_mipi', {
      stand_in: 1,
      controls: controls(364_800_000, 2808, 3047, 1601),
      preset: '0:0219,0x12a:1800,0x15a:0320,0x160:06e30d78,0x174:0303,0x301:05000103030039',
    }),
    receiver(11, 'unicam'),
    // The frame has 200,003 lines, so the driver has halved it twice.
    chip(4, 'imx708', {
      stand_in: 1,
      controls: controls(585_600_000, 7184, 199_523, 150_007),
      preset: '0x202:927d,0x220:62,0x340:c3501e90,0x3100:02',
    }),
  );
  const [binned, long] = await board.jsonOfEach(['timing imx219', 'timing imx708']);
  expect([binned.disagreements, long.disagreements]).toEqual([[], []]);
  expect(binned.figures.frameLength).toEqual({ declared: 3527, programmed: 1763 });
  expect(long.figures.exposure).toEqual({ declared: 150_007, programmed: 150_004 });

  await board.i2c(3, [0x01, 0x74, 0, 0]);
  expect((await board.json('timing imx219')).disagreements).toHaveLength(3);
});

test('on a kernel as old as 4.4, the graph is read and a control reaches its own camera', async ({
  board,
}) => {
  await board.build(...OLD_KERNEL);
  expect(await board.sh('readlink -f /sys/class/video4linux/v4l-subdev*/device')).not.toContain(
    'i2c',
  );
  for (const [bus, options] of [
    [4, ''],
    [3, '-d 10'],
    [4, '--via i2c'],
  ] as const)
    await board.json(`controls ${bus}:0x3c gain=${10 * bus + options.length} ${options}`);
  expect([await writtenTo(board, 3), await writtenTo(board, 4)]).toEqual([
    new Map([[GAIN, 35]]),
    new Map([[GAIN, 49]]),
  ]);
  for (const options of ['', STUB]) {
    const { stdout } = await board.regscope(`pipeline -d 11 ${options}`);
    expect(stdout).toContain('imx708 4-003c:0 → unicam 1:0 disagrees in size');
  }
});

test('pipeline --fix can be taken back after a signal or a cut link, and spares a stream', async ({
  board,
}) => {
  const state = () => board.sh(`${MEDIA_CTL} -p; v4l2-ctl -d 10 -V`);
  await board.build(...PI5);
  await board.sh(AS_LIBCAMERA);
  const before = await state();

  const endings = {
    'kill -TERM $(cat /tmp/pid)': 143,

    'pkill -KILL --parent $(cat /tmp/pid)': 1,
  };
  for (const [ending, status] of Object.entries(endings)) {
    await board.build(line('hold', { bus: 6, format: 1 }));
    const fixing = board.guest.run(
      `echo $$ >/tmp/pid; exec node dist/cli.js pipeline -d 10 --fix ${STUB}`,
    );
    await board.untilHeld();
    await board.sh(ending);
    await board.build(line('hold', { bus: 6 }));
    const result = await fixing;
    expect(result).toMatchObject({ status, stderr: expect.stringContaining('to put them back') });
    expect(await state()).not.toBe(before);
    await board.sh(result.stderr.match(/^ {2}(media|v4l2)-ctl.*/gm).join(' && '));
    expect(await state()).toBe(before);
  }

  await board.sh(
    'node dist/cli.js pipeline -d 10 --fix & node dist/cli.js pipeline -d 10 --fix; wait',
  );
  expect(await board.json('capture -d 10')).toMatchObject({ means: FLAT });

  await board.sh(AS_LIBCAMERA);
  const streamed = await state();
  await board.sh(
    'node dist/cli.js capture -d 10 --timeout 60 >/dev/null 2>&1 & wait_for video10 /proc/$!/maps',
  );
  expect(await board.regscope('pipeline -d 10 --fix')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Another program is streaming'),
  });
  expect(await state()).toBe(streamed);
});
