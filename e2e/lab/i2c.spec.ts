import { expect, PARAMETERS, test } from './fixtures';

const POWER = '/sys/bus/i2c/devices/0-0010/power';
const powerState = (lab) => lab.sh(`cat ${POWER}/control ${POWER}/runtime_status`);

test('idle imx219 is diagnosed, read while kept powered, and left as found', async ({ lab }) => {
  const { findings } = await lab.json('doctor');
  expect(findings.find(({ name }) => name === 'imx219 0-0010')).toMatchObject({
    works: false,
    summary: 'powered down',
  });
  expect((await lab.regscope('read imx219 0')).stderr).toMatch(
    /powered down.*ENXIO.*--keep-powered/,
  );
  expect((await lab.regscope('read imx219 0-1 --keep-powered')).stdout).toBe(
    '0x00 = 0x02\n0x01 = 0x19\n',
  );
  expect(await powerState(lab)).toBe('auto\nsuspended\n');

  await lab.sh(`echo 0 >${PARAMETERS}/transfers`);
  const [chip] = (await lab.json('dump imx219 0-0xfff --keep-powered')).chips;
  expect([chip.route, chip.power, chip.registers.filter(({ value }) => value).length]).toEqual([
    'i2c',
    'active',
    4096,
  ]);
  expect(Number(await lab.sh(`cat ${PARAMETERS}/transfers`))).toBeLessThanOrEqual(128);
});

test('a signal puts the power setting back', async ({ lab }) => {
  for (const signal of ['INT', 'TERM', 'HUP']) {
    await lab.sh(`
      set -m
      node dist/cli.js watch imx219 0 --keep-powered &
      wait_for on ${POWER}/control
      kill -${signal} $!; wait $!; true`);
    expect(await powerState(lab)).toBe('auto\nsuspended\n');
  }
});

test('ov5647 goes by I2C, where its driver would cut the address', async ({ lab }) => {
  expect((await lab.regscope('read ov5647 0x300a --keep-powered')).stdout).toBe('0x300a = 0x56\n');
  expect((await lab.regscope('read ov5647 0x300a --via v4l2')).status).toBe(2);
  await lab.sh('echo on >/sys/bus/i2c/devices/0-0036/power/control');
  await lab.json('write ov5647 0x3501=0xab');
  expect(await lab.sh('i2ctransfer -f -y 0 w2@0x36 0x35 0x01 r1')).toBe('0xab\n');
});

test('an adapter with only SMBus gives the same values', async ({ lab }) => {
  await lab.sh(`echo on >${POWER}/control`);
  const readAll = async () => [
    await lab.sh('node dist/cli.js read imx219 0-3 0x157'),
    await lab.sh('node dist/cli.js read ov7670 0-0x1f --via i2c'),
    await lab.sh('node dist/cli.js read tvp5150 0x80-0x83 --via i2c'),
  ];
  await lab.sh(`echo 1 >${PARAMETERS}/smbus_only`);
  await lab.json('write imx219 0x157=0x42');
  const bySmbus = await readAll();
  await lab.sh(`echo 0 >${PARAMETERS}/smbus_only`);
  expect(await lab.sh('i2ctransfer -f -y 0 w2@0x10 0x01 0x57 r1')).toBe('0x42\n');
  expect(bySmbus).toEqual(await readAll());
});

test('a chip whose driver is not bound is still reached by its address', async ({ lab }) => {
  await lab.sh('echo 0-005d >/sys/bus/i2c/drivers/mt9v011/unbind');
  expect((await lab.regscope('read 0:0x5d 0')).stdout).toBe('0x00 = 0x8232\n');
  await lab.sh('rm /dev/i2c-0');
  expect((await lab.regscope('read 0:0x5d 0')).stderr).toContain('modprobe i2c-dev');
});

test.describe('without CONFIG_VIDEO_ADV_DEBUG', () => {
  test.use({ stock: true });

  test('chips are found with no bus access, and read by I2C', async ({ lab }) => {
    expect((await lab.guest.run('v4l2-dbg -d 10 -g 0')).stdout).not.toContain('Register');
    await lab.sh(`echo 0 >${PARAMETERS}/transfers`);
    const chips = (await lab.json('chips')).filter(({ readable }) => readable);
    expect(chips.map(({ name }) => name.split(' ')[0]).sort()).toEqual([
      'imx219',
      'mt9v011',
      'ov5647',
      'ov7670',
      'saa7115',
      'tvp5150',
    ]);
    expect((await lab.regscope('doctor')).stdout).toContain('CONFIG_VIDEO_ADV_DEBUG');
    expect(await lab.sh(`cat ${PARAMETERS}/transfers`)).toBe('0\n');
    expect((await lab.regscope('read ov7670 0x0a')).stdout).toBe('0x0a = 0x76\n');
    expect((await lab.regscope('read imx219 1 --keep-powered')).stdout).toBe('0x01 = 0x19\n');
  });
});
