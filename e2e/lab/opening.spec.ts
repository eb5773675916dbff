import { expect, test } from './wire';

const POWER = '/sys/bus/i2c/devices/7-0010/power';

test('a chip that sysfs or -d identifies opens no other card', async ({ wire }) => {
  await wire.load('labcard');
  for (const args of ['tvp5150 0x80', '0:0x21 0x0a', 'labcard 0', '-d 10 subdev2 0x0a']) {
    await wire.sh(`node dist/cli.js read ${args}`);
  }
  await wire.sh('node dist/cli.js doctor -d 10; node dist/cli.js chips --via i2c');
  expect(await wire.sh('node dist/cli.js read 7:0x21 0x0a --via i2c')).toBe('0x0a = 0x76\n');
  await wire.sh('node dist/cli.js read -d 20 ov7670 0x0a --via i2c');
  const { driver, busInfo } = (await wire.json('dump 7:0x21 0x0a --via i2c')).source;
  expect(await wire.opens()).toBe(0);

  // The driver and bus info above came from sysfs. Here they come from VIDIOC_QUERYCAP.
  const opened = await wire.json('read 7:0x21 0x0a');
  expect(opened).toMatchObject({ source: { driver, busInfo }, chips: [{ route: 'v4l2' }] });
  expect(await wire.opens()).toBe(1);
});

test('doctor leaves a card closed if opening is known to change it', async ({ bare }) => {
  await bare.load('wirecard', 'driver_name=em28xx');
  expect(await bare.sh('node dist/cli.js doctor')).toMatch(
    /video20 is left closed, since opening it switches the card to analog mode.*-d \/dev\/video20/,
  );
  await bare.sh('node dist/cli.js overlay');
  expect(await bare.opens()).toBe(0);
  expect(await bare.sh('node dist/cli.js doctor -d 20')).toContain('reachable through V4L2');
});

test('closed nodes stay closed through an insmod and a diagnosis', async ({ wire }) => {
  await wire.runScript('release');
});

test('an adapter can be unbound under a watch', async ({ wire }) => {
  const output = await wire.sh(
    `set -m
    node dist/cli.js watch imx477 0 --rate 200 >/tmp/samples 2>/tmp/errors &
    wait_for ',0$' /tmp/samples
    echo wirecard >/sys/bus/platform/drivers/wirecard/unbind
    wait_for gone /tmp/errors
    kill -INT $!; wait $!; tail -1 /tmp/samples`,
    { timeoutMs: 90_000 },
  );
  expect(output).toMatch(/^[\d.]+,\n$/);
});

test('of two commands that keep a chip powered, the last to end lets it sleep', async ({
  wire,
}) => {
  for (const [first, last] of ['ab', 'ba']) {
    const states = await wire.sh(`
      set -m
      for name in a b; do
        rm -f /tmp/$name
        node dist/cli.js watch imx219 0 --keep-powered >/tmp/$name &
        declare $name=$!
        wait_for ',2$' /tmp/$name
      done
      for pid in $${first} $${last}; do kill $pid; wait $pid; cat ${POWER}/control; done`);
    expect(states).toBe('on\nauto\n');
  }
});

test('a failed resume is named, and its cure works', async ({ wire }) => {
  await wire.set({ clock_fails: 1 });
  const read = await wire.regscope('read imx219 0 --keep-powered');
  expect([read.status, read.stderr]).toEqual([1, expect.stringContaining('failed to resume')]);
  const { works, checks } = (await wire.json('doctor')).findings.find(
    ({ name }) => name === 'imx219 7-0010',
  );
  const power = checks.find(({ subject }) => subject === 'Power');
  expect([works, power.ok, power.cure]).toEqual([false, false, expect.stringContaining('rebind')]);

  await wire.set({ clock_fails: 0 });
  await wire.sh(/"(.*)"/.exec(power.cure)[1].replace('sudo ', ''));
  expect(await wire.sh('node dist/cli.js read imx219 1 --keep-powered')).toBe('0x01 = 0x19\n');
});
