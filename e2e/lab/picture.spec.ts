import fs from 'node:fs';
import path from 'node:path';
import { encodePng } from '../../shared/analysis/picture/png';
import { rasterOf } from '../../shared/analysis/picture/raster';
import { BARS, barsOf, nameColours } from './colour-bars';
import { expect, Lab, test } from './fixtures';
import { Guest } from './guest';
import { OV7670 } from './read-and-write';

const VIVID = '/dev/video3';
const V4L2 = `v4l2-ctl -d ${VIVID}`;
const THROUGH_STUB = "--connect 'busybox sh'";
const STILL_BARS = `${V4L2} -c osd_text_mode=2`;
const SMALL_AND_FAST = `${V4L2} -v width=320,height=180 -p 30`;

for (const [kind, planes, formats] of [
  ['single', 1, 44],
  ['multi', 2, 50],
] as const) {
  test(`each ${kind}-planar format of vivid gives v4l2-ctl's bytes, and its colour bars`, async () => {
    const qemuArgs = [
      '-append',
      `console=ttyS0 quiet panic=-1 reboot=t norandmaps vivid.multiplanar=${planes}`,
    ];
    const lab = new Lab(await Guest.boot({ qemuArgs }));
    try {
      const { host, guest } = lab.guest.exchange;
      // Older versions of v4l2-ctl set no rate on a multi-planar node.
      await lab.sh(planes === 1 ? `${SMALL_AND_FAST}; ${STILL_BARS}` : STILL_BARS);
      const frames = JSON.parse(await lab.runScript('frames', `${VIVID} ${guest}`));
      expect(frames).toHaveLength(formats);
      for (const [index, { format, shrink }] of frames.entries()) {
        const read = (name) => fs.readFileSync(path.join(host, `${index}.${name}`));
        expect.soft(read('whole').equals(read('theirs')), format.fourcc).toBe(true);
        expect.soft(shrink).toBe(3);
        for (const frame of [
          { data: read('whole'), shrink: 1 },
          { data: read('shrunk'), shrink },
        ]) {
          const raster = rasterOf({ format, ...frame });
          const bars = barsOf(encodePng(raster));
          const greys = bars.map(([level]) => level);
          if (raster.colours !== 'grey')
            expect.soft(nameColours(bars), format.fourcc).toEqual(BARS);
          else
            expect
              .soft([new Set(greys).size, greys], format.fourcc)
              .toEqual([8, greys.toSorted((a, b) => b - a)]);
        }
      }

      await lab.sh(
        `${V4L2} -v pixelformat=${planes === 1 ? 'RG10' : 'NM12'} --stream-mmap --stream-count 1 --stream-to /tmp/theirs`,
      );
      await lab.json(`capture -d 3 --count 1 -o ${guest}/local.png`);
      await lab.json(`capture -d 3 --count 1 -o /tmp/stub.raw ${THROUGH_STUB}`);
      expect(nameColours(barsOf(path.join(host, 'local.png')))).toEqual(BARS);
      await lab.sh('cmp /tmp/theirs /tmp/stub.raw');
    } finally {
      await lab.guest.stop();
    }
  });
}

test('the measured rate follows v4l2-ctl -p, and drops and damage are counted', async ({ lab }) => {
  await lab.sh(SMALL_AND_FAST);
  for (const [fps, options] of [
    [5, ''],
    [15, THROUGH_STUB],
    [25, ''],
  ] as const) {
    await lab.sh(`${V4L2} -p ${fps}`);
    const measured = await lab.json(`capture -d 3 --count ${2 * fps} ${options}`);
    expect(measured).toMatchObject({ frames: 2 * fps, damaged: 0, width: 320, fourcc: 'YUYV' });
    expect(measured.fps / fps).toBeCloseTo(1, 1);
  }

  await lab.sh(`${V4L2} -c percentage_of_dropped_buffers=50`);
  const lossy = await lab.json('capture -d 3 --count 30');
  expect(lossy.dropped).toBeGreaterThan(8);
  expect(lossy.fps / 25).toBeCloseTo(1, 1);

  await lab.sh(`${V4L2} -c percentage_of_dropped_buffers=0 -c inject_v4l2_buf_flag_error=1`);
  expect(await lab.json('capture -d 3 --count 5')).toMatchObject({ frames: 5, damaged: 1 });
});

test('a sweep measures each step, and leaves controls and registers as they were', async ({
  lab,
}) => {
  await lab.sh(`${SMALL_AND_FAST} -c brightness=99,gain_automatic=0 && ${V4L2} -c gain=77`);
  await lab.sh(`v4l2-dbg -d 10 -c ${OV7670.v4l2dbgName} -s ${OV7670.brightness} 0x42`);
  const sweeps = JSON.parse(await lab.runScript('sweeps', VIVID));
  expect(sweeps.map(({ taken, trouble }) => trouble ?? taken)).toEqual([
    [60, 128, 200],
    [0, 1],
    [1, 2, 3],
  ]);
  const [dark, middle, bright] = sweeps[0].lumas;
  expect(Math.min(middle - dark, bright - middle)).toBeGreaterThan(20);
  expect((await lab.sh(`${V4L2} -C brightness,gain_automatic,gain`)).match(/\d+/g)).toEqual([
    '99',
    '0',
    '77',
  ]);
  expect(await lab.v4l2dbg(OV7670.v4l2dbgName, OV7670.brightness)).toBe(0x42);
});

test('a busy node, a silent one and one that goes away each get their cause', async ({ lab }) => {
  await lab.sh(
    `${V4L2} -v width=320,height=180 -p 10; ${V4L2} --stream-mmap >/dev/null 2>&1 & echo $! >/tmp/other; sleep 1`,
  );
  const busy = await lab.regscope('capture -d 3');
  expect(busy).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/another program.*EBUSY/is),
  });
  expect(JSON.parse(await lab.runScript('observe', VIVID)) / 10).toBeCloseTo(1, 1);

  await lab.sh(`kill $(cat /tmp/other); sleep 1; ${V4L2} -c percentage_of_dropped_buffers=100`);
  const silent = await lab.regscope('capture -d 3 --timeout 1');
  expect(silent).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no frame has come.*standby/s),
  });

  await lab.sh(`${V4L2} -c percentage_of_dropped_buffers=0`);
  const whileStreaming = (options, action) =>
    lab.guest
      .run(`rm -f /tmp/err; node dist/cli.js capture -d 3 --count 100000 ${options} 2>/tmp/err &
      wait_for streaming /tmp/err; sleep 1; ${action}; wait $!; status=$?; cat /tmp/err >&2; exit $status`);
  for (const [options, signal, status] of [
    ['', 'TERM', 143],
    [THROUGH_STUB, 'KILL', 137],
  ] as const) {
    expect(await whileStreaming(options, `kill -${signal} $!`)).toMatchObject({ status });
    await expect
      .poll(() => lab.sh(`${V4L2} --stream-mmap --stream-count 1 2>&1 || true`), {
        timeout: 20_000,
      })
      .toMatch(/^<\s*$/);
  }
  const gone = await whileStreaming('', `${V4L2} -c disconnect=1`);
  expect(gone).toMatchObject({ status: 1, stderr: expect.stringContaining('ENODEV') });
});

test('the verdict agrees with STREAMON on vimc, and the mends make it start', async ({ lab }) => {
  const refused = await lab.regscope('capture -d 2');
  expect(refused.stderr).toContain('Sensor A:0 → Debayer A:0 disagrees in format');
  expect(refused.stderr).toContain(
    `media-ctl -d /dev/media0 -V '"Sensor A":0 [fmt:SRGGB8_1X8/640x480`,
  );
  const shown = await lab.regscope('pipeline -d 2 -o /tmp/before.json');
  expect(shown.status).toBe(1);
  expect(await lab.regscope(`pipeline -d 2 ${THROUGH_STUB}`)).toEqual(shown);

  const rounds = JSON.parse(await lab.runScript('vimc-verdicts'));
  expect(rounds.filter(({ hasMismatch, starts }) => hasMismatch === starts)).toEqual([]);
  expect(rounds.filter(({ startsWhenMended }) => !startsWhenMended)).toEqual([]);
  for (const kind of ['starts', 'hasMismatch', 'isInSideBranch'])
    expect(rounds.filter((round) => round[kind]).length, kind).toBeGreaterThan(1);

  await lab.regscope('pipeline -d 2 -o /tmp/after.json');
  expect(await lab.regscope('diff /tmp/before.json /tmp/after.json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('pipeline Sensor A:0: RGB888_1X24 640x480'),
  });
});
