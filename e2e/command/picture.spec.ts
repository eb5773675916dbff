import fs from 'node:fs';
import path from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

test('capture measures, and saves a frame as PNG or raw', ({ folder }) => {
  const [png, raw] = ['a.png', 'a.raw'].map((name) => path.join(folder, name));
  const measured = JSON.parse(regscope(`--demo capture --count 6 --json -o ${png}`).stdout);
  expect(measured).toMatchObject({ frames: 6, dropped: expect.any(Number), fourcc: 'RG10' });
  expect(measured.fps).toBeCloseTo(30, 0);
  expect(decode(fs.readFileSync(png))).toMatchObject({ width: 640, height: 480 });
  expect(regscope(`--demo capture -d 0 --count 1 -o ${raw}`).stdout).toMatch(
    /^1 frame of 640x480 SRGGB10/,
  );
  expect(fs.statSync(raw).size).toBe(640 * 480 * 2);
});

test('capture refuses what it cannot do before it streams', ({ folder }) => {
  for (const [args, cause] of [
    [`-o ${folder}/a.bmp`, 'must end in .png or .raw'],
    [`-o ${folder}/none/a.png`, 'none/a.png'],
    [`-o ${folder}/a.raw --shift 2`, 'only a PNG and the means'],
    ['-d /dev/v4l-subdev0', 'is not a video node'],
    ['--count 0', 'from 1 to'],
  ]) {
    const { status, stderr } = regscope(`--demo capture ${args}`);
    expect([status === 0, stderr.includes('streaming from')], args).toEqual([false, false]);
    expect(stderr).toContain(cause);
  }
  expect(fs.readdirSync(folder)).toEqual([]);
});

test('a pipeline is saved with a dump or alone, and compares with a file or a chip', ({
  folder,
}) => {
  const [alone, dump] = ['alone.json', 'dump.json'].map((name) => path.join(folder, name));
  expect(regscope(`--demo pipeline -o ${alone}`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/No mismatch found.\n$/),
  });
  regscope(`--demo dump demo-sensor 0-3 --pipeline -o ${dump}`);
  expect(regscope(`diff ${alone} ${dump}`).status).toBe(0);
  fs.writeFileSync(dump, fs.readFileSync(dump, 'utf8').replace('"width": 640', '"width": 320'));
  const { status, stdout } = regscope(`--demo diff ${dump} demo-sensor --json`);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    [{ counts: { same: 4 }, pipeline: [{ a: expect.stringContaining('320x480') }] }],
  ]);
});

test('timing streams only when told to, and takes formulas', () => {
  const passive = regscope('--demo timing demo-sensor');
  expect(passive.stdout).toMatch(/Frame rate +fps +30 +30 +unknown/);
  expect(passive.stderr).toContain('--measure');
  const { figures, disagreements } = JSON.parse(
    regscope('--demo timing demo-sensor --measure --json --formula link-frequency=[0x81]*0+31.5e6')
      .stdout,
  );
  expect(figures.frameRate.measured).toBeCloseTo(30, 0);
  expect(disagreements).toMatchObject([{ figure: 'linkFrequency', ratio: 2 }]);
  expect(regscope('--demo timing demo-sensor --formula lanes=NOTHING').status).toBe(2);
});

test('timing reads a chip that it has woken itself', () => {
  const { stdout } = regscope(
    '--demo timing demo-sleeper --keep-powered --formula lanes=[0x114]+1',
  );
  expect(stdout).toMatch(/Lanes +unknown +2/);
});

test("sweep prints each channel's mean as CSV, and capture gives the same means", () => {
  const region = '--region 100,100,64x48';
  const swept = regscope(`--demo sweep demo-sensor EXPOSURE 64-256 --by 192 ${region}`);
  const [headings, dark, bright] = swept.stdout.split('\n').map((line) => line.split(','));
  expect(headings).toEqual(['EXPOSURE', 'Taken', 'R', 'Gr', 'Gb', 'B', 'Interval in ms']);
  expect(bright[2] / dark[2]).toBeCloseTo(4, 1);
  expect(swept.stderr).toContain('EXPOSURE is back at 256');
  const { means } = JSON.parse(regscope(`--demo capture --count 1 --json ${region}`).stdout);
  expect(Object.values(means).map((mean: number) => mean.toFixed(2))).toEqual(bright.slice(2, 6));
  expect(regscope('--demo sweep demo-sensor exposure 4..5').stdout).toMatch(/^control exposure,/);
});

test('sweep refuses what it cannot do before it streams', () => {
  for (const [args, cause] of [
    ['CHIP_ID 1-2', 'read-only'],
    ['exposure 0-9', 'from 4 to 4095'],
    ['GAIN 5', 'not a range'],
    ['GAIN 1-9 --step 2', '--by'],
    ['control:none 1-2', 'no control'],
  ]) {
    const { status, stderr } = regscope(`--demo sweep demo-sensor ${args}`);
    expect([status, stderr.includes('streaming from')], args).toEqual([2, false]);
    expect(stderr).toContain(cause);
  }
});

test('pipeline --fix lists what was accepted, and how to put it back', () => {
  const fixed = JSON.parse(regscope('--demo pipeline --fix --size 320x240 --json').stdout);
  expect(fixed).toMatchObject({
    mismatch: false,
    changes: [{ accepted: { width: 320 } }, { accepted: { code: 'RG10', stride: 640 } }],
    undo: [expect.stringMatching(/^media-ctl.*640x480/), expect.stringMatching(/^v4l2-ctl.*=640/)],
  });
  expect(regscope('--demo pipeline --fix --dry-run').stderr).toContain('640x480, 320x240');
  expect(regscope('--demo pipeline --size 320x240').status).toBe(2);
});
