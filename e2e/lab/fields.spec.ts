import fs from 'node:fs';
import { expect, kernelDriver, test } from './fixtures';

test('a field write changes only its bits, and one write-1-to-clear bit clears alone', async ({
  lab,
}) => {
  await lab.sh('v4l2-dbg -d 10 -c subdev2 -s 0x55 0xa5');
  await lab.json('write ov7670 0x55[4:2]=6');
  expect(await lab.v4l2dbg('subdev2', 0x55)).toBe(0xb9);

  const { host, guest } = lab.guest.exchange;
  const fields = [{ name: 'OVERRUN', msb: 2, lsb: 2 }];
  const registers = [{ name: 'ERRORS', address: '0x0c', size: 4, write1Clears: true, fields }];
  fs.writeFileSync(`${host}/map.json`, JSON.stringify({ registers }));
  await lab.json(`write labcard ERRORS.OVERRUN=1 --map ${guest}/map.json`);
  expect(await lab.v4l2dbg('bridge0', 0xc)).toBe(0xfb);
});

test("imx219's exposure is set by its name in the driver's source", async ({ lab }) => {
  const { host, guest } = lab.guest.exchange;
  fs.copyFileSync(kernelDriver('imx219.c'), `${host}/imx219.c`);
  await lab.sh('echo on >/sys/bus/i2c/devices/0-0010/power/control');
  await lab.json(`write imx219 IMX219_REG_EXPOSURE=0x1234 --map ${guest}/imx219.c`);
  expect(await lab.sh('i2ctransfer -f -y 0 w2@0x10 0x01 0x5a r2')).toBe('0x12 0x34\n');
  const { stdout } = await lab.regscope(`watch imx219 EXPOSURE --count 2 --map ${guest}/imx219.c`);
  expect(stdout).toMatch(/^time,EXPOSURE\n0.000000,4660\n[\d.]+,4660\n$/);
});
