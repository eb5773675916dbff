import { expect, test } from './fixtures';

test('when indexes shift mid-poll, no value and no write goes astray', async ({ lab }) => {
  await lab.runScript('unbind');
  expect(await lab.sh('i2ctransfer -f -y 0 w1@0x21 0x55 r1')).toBe('0x5a\n');
  // mt9v011 now has the sub-device index that ov7670 had before the unbind.
  expect(await lab.sh('v4l2-dbg -d 10 -n')).toContain('subdev2: mt9v011');
  expect(await lab.v4l2dbg('subdev2', 0x55)).toBe(0);
});

test('when the disk fills during an export, the old file is intact', async ({ lab }) => {
  await lab.sh(
    'mkdir /tmp/small; mount -t tmpfs -o size=16k small /tmp/small; echo old >/tmp/small/good.json',
  );
  const { status, stderr } = await lab.regscope('dump labcard 0-0xffc -o /tmp/small/good.json');
  expect([status, stderr]).toEqual([1, expect.stringContaining('the disk is full (ENOSPC)')]);
  expect(await lab.sh('ls -A /tmp/small; cat /tmp/small/good.json')).toBe('good.json\nold\n');
});

test('output that does not fit on the disk is a failure, and is not left cut', async ({ lab }) => {
  await lab.sh('mkdir /tmp/small; mount -t tmpfs -o size=16k small /tmp/small');
  const full = { status: 1, stderr: expect.stringContaining('the disk is full (ENOSPC)') };
  expect(await lab.regscope('dump labcard 0-0xffc >/tmp/small/dump.json')).toMatchObject(full);
  expect(await lab.sh('cat /tmp/small/dump.json')).toBe('');

  expect(await lab.regscope('watch labcard 0-0x3c --rate 100 >/tmp/small/log')).toMatchObject(full);
  expect(await lab.sh('tail -1 /tmp/small/log')).toMatch(/^[\d.]+(,\d+){16}\n$/);
});

test("a file that root or a colleague saves over stays its owner's", async ({ lab }) => {
  await lab.sh('mkdir -m 777 /tmp/team; install -o 1000 -g 100 -m 646 /dev/null /tmp/team/a.json');
  for (const unprivileged of [false, true]) {
    await lab.sh('true >/tmp/team/a.json');
    await lab.sh('node dist/cli.js --demo dump demo-sensor -o /tmp/team/a.json', { unprivileged });
    expect(await lab.sh('stat -c "%u:%g %a" /tmp/team/*; grep -c takenAt /tmp/team/a.json')).toBe(
      '1000:100 646\n1\n',
    );
  }
  await lab.sh('chmod 644 /tmp/team/a.json');
  expect(
    await lab.regscope('--demo dump demo-sensor -o /tmp/team/a.json', { unprivileged: true }),
  ).toMatchObject({ status: 1, stderr: expect.stringContaining('permission was denied') });
});

test("a signal drops none of a watch's samples", async ({ lab }) => {
  for (const signal of ['INT', 'TERM']) {
    // Register 4 of the simulated labcard chip counts its own reads.
    const last = await lab.sh(`
      set -m
      rm -f /tmp/samples
      node dist/cli.js watch labcard 4 --rate 500 >/tmp/samples &
      wait_for '(,[^,]+){50}' /tmp/samples
      kill -${signal} $!; wait $!; tail -1 /tmp/samples`);
    expect(await lab.v4l2dbg('bridge0', 4)).toBe(Number(last.split(',')[1]) + 1);
  }
});
