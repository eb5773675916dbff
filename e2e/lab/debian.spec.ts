// Debian's own kernels for 32-bit Arm, with BusyBox, on an emulated SoC's real I2C controller.
import path from 'node:path';
import { expect, expectNoStub, originsOfOwnWrite, test } from './arm';
import { BARS, barsOf, nameColours } from './colour-bars';

const CHIP = '1:0x10';
const WIDTH = '--address-bits 16';
const TRACEFS_MOUNTS = 'grep -c tracefs /proc/mounts || true';

test.describe("on Debian's stock kernel", () => {
  test.use({ programs: 'armmp' });

  test('a board without a camera says what it has, and its nodes and buses work', async ({
    arm,
  }) => {
    expect(await arm.sh('uname -rm')).toMatch(/^6\.1\..*-armmp armv7l/);
    const advice = /4 nodes, of vivid[^]*14 buses[^]*modprobe i2c-dev[^]*overlay[^]*BUS:ADDR/;
    const chips = await arm.regscope('chips');
    expect(chips).toMatchObject({ status: 0, stderr: expect.stringMatching(advice) });
    expect(chips.stdout).toMatch(/\/dev\/video0 +bridge0 +vivid/);
    const { stdout: diagnosis } = await arm.regscope('doctor');
    expect(diagnosis).toMatch(advice);
    expect(diagnosis).not.toContain('Tracing');

    expect((await arm.regscope('controls -d 0 brightness=99')).stdout).toBe(
      'brightness: accepted 99\n',
    );
    expect((await arm.regscope('controls -d 0')).stdout).toMatch(/^brightness +99 /m);
    await arm.regscope('controls -d 0 brightness=128');
    const png = path.join(arm.folder, 'bars.png');
    expect(await arm.regscope(`capture -d 0 --count 2 -o ${png}`)).toMatchObject({ status: 0 });
    expect(nameColours(barsOf(png))).toEqual(BARS);

    await arm.sh('load i2c-dev');
    expect(await arm.regscope(`write ${CHIP} 0x1234=0xa5 ${WIDTH}`)).toMatchObject({ status: 0 });
    expect(
      await arm.sh('i2ctransfer -y 1 w2@0x10 0x12 0x34 r1; i2ctransfer -y 1 w3@0x10 0 7 0x5a'),
    ).toBe('0xa5\n');
    expect((await arm.regscope(`read ${CHIP} 7 ${WIDTH}`)).stdout).toBe('0x07 = 0x5a\n');
    expect((await arm.regscope(`read 1:0x11 7 ${WIDTH}`)).stderr).toContain('did not answer');
  });
});

for (const programs of ['armmp', 'rt-armmp'] as const) {
  test.describe(`on Debian's ${programs} kernel`, () => {
    test.use({ programs });

    test('tracefs is mounted for a trace, and unmounted however that ends', async ({ arm }) => {
      await arm.sh('load i2c-dev');
      const write = `ssh arm-control "i2ctransfer -y 1 w3@0x10 0 9 0x33; grep tracefs /proc/mounts >/tmp/seen"`;
      const { stdout, stderr } = await arm.regscope(`trace ${CHIP} ${WIDTH} --to csv -- ${write}`);
      expect(stdout, stderr).toMatch(/write,.*0x0009,.*0x33,.*i2ctransfer/);
      expect(await arm.sh('cat /tmp/seen')).toContain('/sys/kernel/tracing');
      expect(await arm.sh(TRACEFS_MOUNTS)).toBe('0\n');

      await arm.regscope(`trace ${CHIP} ${WIDTH} -- sh -c 'kill -9 $PPID'`);
      await expectNoStub(arm);
      expect(await arm.sh(TRACEFS_MOUNTS)).toBe('0\n');

      expect(await originsOfOwnWrite(arm, CHIP)).toEqual(['own']);
    });
  });
}
