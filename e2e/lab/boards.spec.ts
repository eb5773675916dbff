import { expect, test, type BoardLab } from './board';
import { ADDRESS, adv7482, ccsSensor, chip, receiver, sensor } from './board-lines';

const IMX708 = { stand_in: 1, preset: '0x16:0708' };
const PI_CODECS = [
  receiver(20, 'bcm2835-codec'),
  receiver(21, 'bcm2835-isp'),
  receiver(22, 'pispbe'),
];

async function idOf(board: BoardLab, name: string, options = '') {
  const { stdout, stderr } = await board.regscope(`read ${name} CHIP_ID ${options}`);
  return /= (\w+)/.exec(stdout)?.[1] ?? stderr;
}

const names = (chips) => chips.map(({ name }) => name);

for (const stock of [false, true]) {
  test.describe(stock ? 'on a distribution kernel' : 'with the debug option', () => {
    test.use({ stock });

    test('a Raspberry Pi: sub-devices without an address, or several at one', async ({ board }) => {
      const mt9m114 = {
        lanes: 1,
        links: 384_000_000,
        preset: '0:2481,0x80:8000,0xdc01:52',
        clears_at: 0x81,
        clears: 2,
      };
      await board.build(
        ...PI_CODECS,
        receiver(10, 'unicam'),
        chip(10, 'imx708', { ...IMX708, subdev: 'imx708_wide' }),
        receiver(11, 'unicam'),
        sensor(11, 'ov9650'),
        chip(12, 'mt9m114', mt9m114),
      );
      const nodes = await board.sh('cat /sys/class/video4linux/v4l-subdev*/name');
      expect(nodes).toMatch(/^imx708_wide\n[^]*^OV9650\n/m);
      expect(nodes.match(/mt9m114/g)).toHaveLength(2);
      expect(names(await board.i2cChips()).sort()).toEqual([
        'OV9650 11-003c',
        'imx708 10-003c',
        'mt9m114 12-003c',
      ]);
      expect(
        names(await board.json('chips')).filter((name) => /imx708|9650|mt9m114/i.test(name)),
      ).toHaveLength(3);
      expect(await idOf(board, 'imx708')).toBe('0x0708');
      expect(await idOf(board, 'imx708_wide')).toBe('0x0708');
      expect(await idOf(board, 'ov9650')).toBe('0x9650');
      expect(await idOf(board, 'mt9m114')).toBe('0x2481');

      // With -d, only the sensor that is connected to that video node's receiver is listed.
      expect(names(await board.i2cChips('-d 10'))).toEqual(['imx708 10-003c']);
      expect(await idOf(board, 'imx708', '-d 10')).toBe('0x0708');
      expect(await idOf(board, 'imx708', '-d 10 --via i2c')).toBe('0x0708');
      expect(await board.regscope('read imx708 0 -d 11')).toMatchObject({ status: 2 });

      const typo = await board.regscope('read imx780 0');
      expect(typo).toMatchObject({ status: 2, stderr: expect.stringContaining('imx708 10-003c') });
      expect(typo.stderr + (await board.regscope('chips')).stderr).not.toContain('rebuild');
    });

    test("a CCS sensor's three sub-devices are one chip", async ({ board }) => {
      await board.build(receiver(10, 'csi'), ccsSensor(3));
      const nodes = await board.sh('cat /sys/class/video4linux/v4l-subdev*/name');
      expect(nodes.match(/^ccs .*/gm)).toHaveLength(3);
      expect(names(await board.json('chips')).filter((name) => /ccs/.test(name))).toEqual([
        'ccs 3-003c',
      ]);
      expect(await board.sh('node dist/cli.js read ccs CHIP_ID X_ADDR_MAX')).toBe(
        'CHIP_ID = 0x0219 (537)\nX_ADDR_MAX = 0x0ccf (3279)\n',
      );
      expect(await board.i2c(3, [0x11, 0x84], 2)).toEqual([0x0c, 0xcf]);
    });

    test("an adv7482's twelve addresses are one chip with named maps", async ({ board }) => {
      await board.build(receiver(10, 'csi'), adv7482(4));
      expect(await board.sh('ls -d /sys/bus/i2c/devices/4-* | wc -l')).toBe('12\n');
      expect(names(await board.i2cChips())).toEqual(['adv748x 4-0070']);
      const { written } = (await board.traffic()).get(4);
      const { registers } = (await board.json('dump adv7482')).chips[0];
      const dumped = new Map(
        registers.map(({ page, address, value }) => [page * 256 + Number(address), Number(value)]),
      );
      expect(new Set([...written.keys()].map((offset) => offset >> 8)).size).toBeGreaterThan(5);
      expect([...written].filter(([offset, value]) => dumped.get(offset) !== value)).toEqual([]);

      await board.sh('node dist/cli.js write adv748x txa:0x31=0x5a CP_BRI=0x21');
      expect(await board.i2c(4, [0x31], 1, 0x4a)).toEqual([0x5a]);
      expect(await board.i2c(4, [0x3c], 1, 0x22)).toEqual([0x21]);
    });

    test("a Rockchip: the vendor's name is the same chip", async ({ board }) => {
      await board.build(
        receiver(10, 'rkcif'),
        sensor(4, 'imx219', { subdev: 'm00_b_imx219 4-003c' }),
      );
      expect(names(await board.i2cChips())).toEqual(['m00_b_imx219 4-003c']);
      expect(await idOf(board, 'imx219')).toBe('0x0219');
      await board.sh('node dist/cli.js dump imx219 0x150-0x15f -o /tmp/rockchip.json');
      // Make the snapshot look like one that Regscope's first release saved on a mainline kernel:
      // no Rockchip prefix in the sensor's name, and no `chip` field.
      await board.sh(
        `sed 's/m00_b_//; s/"chip": "imx219", //' /tmp/rockchip.json >/tmp/mainline.json`,
      );
      await board.i2c(4, [0x01, 0x5b, 0x09]);
      const diff = await board.regscope('diff /tmp/mainline.json imx219');
      expect(diff).toMatchObject({ status: 1, stdout: expect.stringContaining('EXPOSURE') });
      expect(diff.stderr).not.toContain('different kinds');
      expect(await board.regscope('apply imx219 /tmp/mainline.json')).toMatchObject({ status: 0 });
    });

    test('an Intel laptop in bring-up: ACPI clients without a node', async ({ board }) => {
      await board.build(
        sensor(5, 'ov2740', { addr: 0x36 }),
        // This chip's ID is wrong, so its driver does not bind.
        sensor(6, 'hi556', { addr: 0x20, preset: '0x0f16:0557' }),
      );
      const before = await board.traffic();
      expect(await board.i2cChips()).toMatchObject([
        {
          profile: 'ov2740',
          readable: true,
          i2c: { bus: 5, address: '0x36' },
          power: 'suspended',
        },
        {
          profile: 'hi556',
          readable: false,
          i2c: { bus: 6 },
          problem: expect.stringContaining('6:ADDR'),
        },
      ]);
      expect(await board.traffic()).toEqual(before);

      for (const name of ['ov2740', 'i2c-INT3474:00', '5:0x36']) {
        const read = await board.regscope(`read ${name} CHIP_ID --keep-powered --json`);
        expect(JSON.parse(read.stdout).chips[0]).toMatchObject({
          power: 'active',
          named: { CHIP_ID: '0x002740' },
        });
      }
      expect(await board.regscope('read hi556 CHIP_ID')).toMatchObject({ status: 2 });
      expect(await board.regscope('read 6:0x20 0x0f16')).toMatchObject({ status: 2 });
      expect(await board.regscope('identify 6:0x20 --chip hi556')).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('0x0557, but hi556 has 0x0556'),
      });
    });

    test('mx6s, camss and em28xx: an open video node is what gives power', async ({ board }) => {
      const off = { stand_in: 1, needs_open_node: 1 };
      await board.build(
        receiver(10, 'mx6s-csi'),
        chip(9, 'imx477', { ...off, preset: '0x16:0477' }),
        receiver(11, 'qcom-camss'),
        chip(8, 'imx708', { ...IMX708, ...off }),
        receiver(12, 'em28xx'),
        chip(7, 'imx519', { ...off, preset: '0x16:0519' }),
      );
      for (const name of ['imx477', 'imx708', 'imx519']) {
        const unpowered = await board.regscope(`read ${name} CHIP_ID`);
        expect(unpowered).toMatchObject({
          status: 1,
          stderr: expect.stringMatching(/video node is open.*--keep-powered/),
        });
        expect(await idOf(board, name, '--keep-powered')).toBe(`0x0${name.slice(3)}`);
        expect(await idOf(board, name, '--keep-powered --via i2c')).toBe(`0x0${name.slice(3)}`);
      }
      expect(
        (await board.guest.run(`i2ctransfer -f -y 9 w2@${ADDRESS} 0 0x16 r2`)).status,
      ).not.toBe(0);
    });
  });
}

test('chips behind a mux and an address translator', async ({ board }) => {
  await board.build(
    receiver(10, 'csi'),
    sensor(3, 'imx219', { behind: 'mux' }),
    sensor(4, 'ov5647', { behind: 'atr' }),
  );
  const chips = await board.i2cChips();
  expect(chips.map(({ chip }) => chip).sort()).toEqual(['imx219', 'ov5647']);
  expect(await idOf(board, 'imx219')).toBe('0x0219');
  expect(await idOf(board, 'ov5647')).toBe('0x5647');
  const { bus } = chips.find(({ chip }) => chip === 'ov5647').i2c;
  expect((await board.regscope(`read ${bus}:0x50 0 --address-bits 8`)).stderr).toMatch(
    /address translator.*new_device/,
  );
});

test('the list follows an unbind, of a chip with a node and of one without', async ({ board }) => {
  await board.build(receiver(10, 'csi'), sensor(3, 'imx219'), sensor(4, 'ov5647', { linked: 0 }));
  expect(JSON.parse(await board.runScript('follow-unbind', '3-003c 4-003c'))).toEqual([
    { '3:0x3c': 'imx219', '4:0x3c': 'ov5647' },
    { '3:0x3c': null, '4:0x3c': 'ov5647' },
    { '3:0x3c': null, '4:0x3c': null },
  ]);
});

test.describe('on a distribution kernel', () => {
  test.use({ stock: true });

  test('advice is given only where it helps', async ({ board }) => {
    await board.build(
      receiver(10, 'uvcvideo'),
      chip(2, 'tvp5150', { addr_bytes: 1, preset: '0x80:51500400' }),
    );
    const webcam = await board.regscope('read bridge0 0 -d 10');
    expect(webcam).toMatchObject({ status: 2, stderr: expect.stringContaining('UVC camera') });
    expect(webcam.stderr).not.toContain('CONFIG_VIDEO_ADV_DEBUG');
    expect(await board.i2cChips()).toMatchObject([{ chip: 'tvp5150', power: 'suspended' }]);
    expect(await board.sh('node dist/cli.js chips; node dist/cli.js doctor')).not.toMatch(
      /powered down/i,
    );
    expect(await idOf(board, 'tvp5150')).toBe('0x5150');

    await board.build(receiver(11, 'saa7134'));
    expect(await board.regscope('read saa7134 0')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('CONFIG_VIDEO_ADV_DEBUG'),
    });
  });
});

test('a flash is read without its fault register', async ({ board }) => {
  await board.build(chip(2, 'unknown', { addr_bytes: 1 }));
  for (const [name, address] of [
    ['lm3560', '0xd0'],
    ['lm3646', '0x08'],
  ]) {
    const { registers } = (await board.json(`dump 2:${ADDRESS} --chip ${name}`)).chips[0];
    expect(registers.filter(({ skipped }) => skipped)).toMatchObject([{ address }]);
  }
});
