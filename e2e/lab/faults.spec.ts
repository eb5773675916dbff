import { expect, test } from './fixtures';

test('when indexes shift mid-poll, no value and no write goes astray', async ({ lab }) => {
  await lab.runScript('unbind');
  expect(await lab.sh('i2ctransfer -f -y 0 w1@0x21 0x55 r1')).toBe('0x5a\n');
  // mt9v011 has the index that ov7670 had.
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
