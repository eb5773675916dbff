import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { BoardLink } from '../../electron/links/board';
import { EngineClient } from '../../electron/links/client';
import { DIST, expect, expectNoStub, onTerminal, test } from './arm';
import { PI_PASSWORD } from './arm-board';
import { BARS, barsOf, nameColours } from './colour-bars';
import { ALL_PASSED } from './lab-card';

for (const [programs, pointerSize] of [
  ['arm64', 8],
  ['armhf', 4],
] as const) {
  test.describe(`with ${programs} programs`, () => {
    test.use({ programs });

    test('the hardware suite passes through the stub', async ({ arm }) => {
      const engineScript = path.join(arm.folder, 'suite.js');
      const entryPoints = [path.join(__dirname, 'suite-thread.ts')];
      buildSync({ entryPoints, outfile: engineScript, bundle: true, platform: 'node' });
      const host = { kind: 'ssh', target: arm.target } as const;
      const client = new EngineClient(
        (listener) => new BoardLink(host, { distFolder: DIST, engineScript }, listener),
      );
      expect(await client.call('ping', {})).toEqual({ pointerSize, outcomes: ALL_PASSED });
      await client.close();
      await expectNoStub(arm);
    });

    test('frames, pipelines and timing arrive through the stub', async ({ arm }) => {
      const png = path.join(arm.folder, 'bars.png');
      const { stdout, stderr } = await arm.regscope(`capture -d 3 --json -o ${png}`);
      expect(stdout, stderr).toContain('"frames": 10');
      expect(JSON.parse(stdout).fps / 5).toBeCloseTo(1, 1);
      expect(nameColours(barsOf(png))).toEqual(BARS);
      expect((await arm.regscope('capture -d 2')).stderr).toContain('Sensor A:0 → Debayer A:0');
      const { figures } = JSON.parse((await arm.regscope('timing imx219 -d 12 --json')).stdout);
      expect([figures.lanes.declared, figures.linkFrequency.declared]).toEqual([2, 456e6]);
      await expectNoStub(arm);
    });

    test("the device tree's sensors are found behind their mux, and agree with BusyBox", async ({
      arm,
    }) => {
      const chips = JSON.parse((await arm.regscope('chips --json')).stdout);
      expect(
        chips.filter(({ i2c }) => i2c?.bus > 1).map(({ name, busInfo }) => [name, busInfo]),
      ).toEqual([
        ['imx219 2-0010', 'platform:unicam.11'],
        ['imx219 3-0010', 'platform:unicam.12'],
        ['ov2640 4-0030', 'platform:unicam.13'],
      ]);
      expect((await arm.regscope('read imx219 CHIP_ID FRAME_LENGTH -d 12')).stdout).toBe(
        'CHIP_ID = 0x0219 (537)\nFRAME_LENGTH = 0x0bbb (3003)\n',
      );
      expect(await arm.regscope('write 2:0x10 FRAME_LENGTH=0x1234')).toMatchObject({ status: 0 });
      expect(
        await arm.sh('for bus in 2 3; do i2ctransfer -f -y $bus w2@0x10 1 0x60 r2; done'),
      ).toBe('0x12 0x34\n0x0b 0xbb\n');
      await arm.sh('echo Y >/sys/module/labcard/parameters/smbus_only');
      expect((await arm.regscope('read ov7670 0x0a-0x0b --via i2c')).stdout).toBe(
        '0x0a = 0x76\n0x0b = 0x73\n',
      );
    });
  });
}

test('a board with a read-only root and a /tmp that runs nothing still works', async ({ arm }) => {
  await arm.sh('mkdir /run && mount -o remount,noexec /tmp && mount -o remount,ro /');
  const refused = await arm.regscope('read labcard 0');
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('/tmp runs no programs'),
  });
  await arm.sh('mount -t tmpfs -o mode=755 run /run && date -s 1999-01-01');
  expect((await arm.regscope('read labcard 0')).stdout).toBe('0x00 = 0x1abca4d0\n');
  expect(await arm.sh('find /tmp /run -mindepth 1 | cut -c1-22')).toBe(
    '/run/.regscope-0\n/run/.regscope-0/stub-\n',
  );
});

test("a folder that another user has made in the stub's place is passed over", async ({ arm }) => {
  await arm.regscope('chips');
  await arm.sh(
    `cd /tmp/.regscope-0 && for stub in *; do echo 'touch /tmp/planted' >$stub; done && chown -R pi .`,
  );
  expect((await arm.regscope('read labcard 0')).stdout).toBe('0x00 = 0x1abca4d0\n');
  expect(await arm.sh('ls /tmp')).toBe('');
});

test('a terminal is asked for a new host key, a password and a passphrase', async ({ arm }) => {
  const read = 'read 2:0x10 CHIP_ID';
  expect((await arm.regscope(read, `pi@${arm.target}-new`)).stderr).toContain('is not known yet');
  // Only root has an authorised key, so the user pi is asked for a password.
  const { status, screen } = await onTerminal(`--ssh pi@${arm.target}-new ${read}`, [
    [/yes\/no/, 'yes\n'],
    [/password:/, 'wrong\r'],
    [/password:/, `${PI_PASSWORD}\r`],
  ]);
  expect(screen).toContain('CHIP_ID = 0x0219');
  expect([status, /raspberry|wrong/.test(screen)]).toEqual([0, false]);
  expect(fs.readFileSync(path.join(arm.folder, 'known_hosts'), 'utf8')).toMatch(/^new /m);

  const locked = await onTerminal(`--ssh ${arm.target}-locked ${read}`, [
    [/passphrase/, `${PI_PASSWORD}\r`],
  ]);
  expect(locked.screen).toContain('CHIP_ID = 0x0219');
  const cancelled = await onTerminal(`--ssh pi@${arm.target} ${read}`, [[/password:/, '\x03']]);
  expect(cancelled).toMatchObject({ status: 1, screen: expect.stringContaining('was cancelled') });
});

test("without root, the user's groups reach I2C, and other chips say what they lack", async ({
  arm,
}) => {
  const password: [RegExp, string] = [/password:/, `${PI_PASSWORD}\r`];
  const { screen } = await onTerminal(`--ssh pi@${arm.target} doctor`, [password]);
  expect(screen).toContain('No permission to open /dev/video10');
  const bridge = await onTerminal(`--ssh pi@${arm.target} read -d 10 bridge0 0`, [
    password,
    password,
  ]);
  expect(bridge).toMatchObject({ status: 1, screen: expect.stringContaining('has no sudo') });
});

test('a message too long for one trip is written whole where it must be split', async ({ arm }) => {
  const script = path.join(arm.folder, 'long.sh');
  fs.writeFileSync(script, 'i2ctransfer -y 0 w3002@0x36 0x40 0x00 0x01+\n');
  await arm.sh('echo on >/sys/bus/i2c/devices/0-0036/power/control');
  await arm.sh('echo Y >/sys/module/labcard/parameters/smbus_only');
  expect(await arm.regscope(`apply ov5647 ${script} --no-verify`)).toMatchObject({ status: 0 });
  await arm.sh('echo N >/sys/module/labcard/parameters/smbus_only');
  expect(await arm.sh('i2ctransfer -f -y 0 w2@0x36 0x4b 0xb6 r3')).toBe('0xb7 0xb8 0x00\n');
});
