import fs from 'node:fs';
import { test as armTest, expectNoStub, originsOfOwnWrite } from './arm';
import { test as boardTest } from './board';
import { BOARD, buildCommand, chip, receiver, sensor } from './board-lines';
import { expect, kernelDriver, PARAMETERS, test } from './fixtures';
import { LOG, messagesOfLog, messagesOfTrace, rowsOf } from './traces';

const TRACING = '/sys/kernel/debug/tracing';
const NODE_OF_IMX219 = `/dev/$(ls /sys/bus/i2c/devices/0-0010/video4linux)`;

const story = (csv: string) =>
  rowsOf(csv).map(({ kind, name, value, error }) =>
    [kind, name, value, error].filter(Boolean).join(' '),
  );

boardTest(
  "the trace of a stream's start equals the card's log, with pages and SMBus too",
  async ({ board }) => {
    const { host, guest } = board.guest.exchange;
    const chips = [
      {
        driver: 'imx219',
        addressBytes: 2,
        shows: /,0x0100,0x01,1,MODE_SELECT,STREAM=1,,sh,imx219_set_stream/,
      },
      { driver: 'gc2145', addressBytes: 1, shows: /,3:0x10,0x9\w,1,BUF_CSI2_MODE,EN=1/ },
      { driver: 'mt9m111', addressBytes: 1, shows: /,1:0x\w\w,0x\w{4},2,/ },
    ];
    await board.build(
      ...chips.flatMap(({ driver }, at) => [receiver(at + 20, 'unicam'), sensor(at + 1, driver)]),
    );
    for (const [at, { driver, addressBytes, shows }] of chips.entries()) {
      const before = (await board.sh(`cat ${LOG}`)).length;
      const start = `sh -c 'echo stream bus=${at + 1} >${BOARD}'`;
      const csv = await board.sh(`node dist/cli.js trace ${driver} --callers --to csv -- ${start}`);
      const logged = messagesOfLog(
        (await board.sh(`cat ${LOG}`)).slice(before),
        at + 1,
        addressBytes,
      );
      expect(logged.length, driver).toBeGreaterThan(8);
      expect(messagesOfTrace(csv), driver).toEqual(logged);
      expect(csv).toMatch(shows);
      fs.writeFileSync(`${host}/${driver}.csv`, csv);
    }
    fs.copyFileSync(kernelDriver('imx219.c'), `${host}/imx219.c`);
    const compared = await board.regscope(
      `diff ${guest}/imx219.c ${guest}/imx219.csv --table imx219_common_regs`,
    );
    expect(compared.stderr).toMatch(/0 missing, [1-9]\d* extra, 0 changed, 0 reordered/);
    expect((await board.regscope(`apply gc2145 ${guest}/gc2145.csv`)).status).toBe(0);
    expect(await board.sh(`ls ${TRACING}/instances`)).toBe('');
  },
);

test("imx219's controls are listed as by v4l2-ctl, set, and explained", async ({ lab }) => {
  const theirs = async (name: string) =>
    Number(/: (\d+)/.exec(await lab.sh(`v4l2-ctl -d ${NODE_OF_IMX219} -C ${name}`))[1]);
  const listed = [
    ...(await lab.sh(`v4l2-ctl -d ${NODE_OF_IMX219} -l`)).matchAll(
      /^ +(\w+) 0x(\w{8}) .*?min=(\d+) max=(\d+).* value=(\d+)/gm,
    ),
  ];
  const ours = await lab.json('controls imx219');
  expect(listed.length).toBeGreaterThan(8);
  for (const [, name, id, minimum, maximum, value] of listed)
    expect(ours).toContainEqual(
      expect.objectContaining({
        name,
        id: `0x${id}`,
        minimum: +minimum,
        maximum: +maximum,
        value: +value,
      }),
    );

  let asleep;
  expect(
    await lab.accessesOf(
      async () => (asleep = await lab.regscope('controls imx219 exposure=1000')),
    ),
  ).toEqual({ reads: 0, writes: 0 });
  expect(asleep.stdout).toContain('the chip is powered down');
  expect(await theirs('exposure')).toBe(1000);

  expect((await lab.json('controls imx219 --explain exposure')).registers).toMatchObject([
    { place: '0x015a-0x015b', name: 'EXPOSURE', formula: 'exposure' },
  ]);
  // --explain tries the minimum blanking, which clamps this exposure, so it must restore both.
  await lab.sh('node dist/cli.js controls imx219 vertical_blanking=2000 exposure=4000');
  const { registers } = await lab.json('controls imx219 --explain vertical_blanking');
  expect(registers).toContainEqual(
    expect.objectContaining({ place: '0x0160-0x0161', formula: 'vertical_blanking + 2464' }),
  );
  expect([await theirs('vertical_blanking'), await theirs('exposure')]).toEqual([2000, 4000]);
  expect(await lab.sh('cat /sys/bus/i2c/devices/0-0010/power/control')).toBe('auto\n');

  // Without tracefs, --explain falls back to comparing register reads.
  await lab.sh(
    'umount -l /sys/kernel/debug; grep -v tracefs /proc/filesystems >/tmp/f; mount --bind /tmp/f /proc/filesystems',
  );
  expect((await lab.regscope('trace imx219')).stderr).toContain('CONFIG_ENABLE_DEFAULT_TRACERS');
  expect(await lab.json('controls imx219 --explain analogue_gain')).toMatchObject({
    method: 'reads',
    registers: [{ place: '0x0157', formula: 'analogue_gain' }],
  });
});

test("every type of vivid's controls reads as it does in v4l2-ctl", async ({ lab }) => {
  await lab.sh(
    'node dist/cli.js controls -d 4 bridge0 integer_32_bits=-5 integer_64_bits=-9007199254740993 bitmask=0x80002000 integer_menu=4',
  );
  expect(
    await lab.sh('v4l2-ctl -d 4 -C integer_32_bits,integer_64_bits,bitmask,integer_menu'),
  ).toMatch(
    /integer_32_bits: -5\n.*-9007199254740993\n.*(-2147475456|0x80002000|2147491840)\ninteger_menu: 4/,
  );
  const table = await lab.sh(
    'node dist/cli.js controls -d 4 bridge0 integer_64_bits bitmask integer_menu string',
  );
  expect(table).toMatch(
    /-9007199254740993.*\nbitmask +0x80002000.*\ninteger_menu +4 \(5\).*\nstring +other/,
  );
});

test('a failed probe shows the clock coming on before the read that nobody answers', async ({
  lab,
}) => {
  await lab.sh(`echo 16 >${PARAMETERS}/dead_addr`);
  const failed = await lab.regscope('trace imx219 --probe --confirm-rebind --to csv');
  expect(story(failed.stdout).join('; ')).toMatch(
    /clock \S*imx219 on; read CHIP_ID ENXIO; clock \S*imx219 off/,
  );
  expect(failed.stderr).toMatch(
    /No driver is bound.*read of 0x0000 \(CHIP_ID\): no answer \(ENXIO\).*clock \S+ went on [\d.]+ ms before/s,
  );
  expect(failed.status).toBe(1);

  await lab.sh(`echo -1 >${PARAMETERS}/dead_addr`);
  const bound = await lab.regscope('trace imx219 --probe --confirm-rebind');
  expect(bound).toMatchObject({ status: 0, stderr: expect.stringContaining('it gave 0x0219') });
});

test('lost and cut events are told, and other tracing is left alone', async ({ lab }) => {
  const settings = `cd ${TRACING}; cat trace_clock set_event options/raw options/record-tgid; ls instances`;
  await lab.sh(
    `(cd ${TRACING}; mkdir instances/theirs; echo 1 | tee options/raw options/record-tgid options/printk-msg-only; echo 1 >events/clk/clk_enable/enable)`,
  );
  const before = await lab.sh(`(${settings})`);
  const flood = [
    'i2ctransfer -f -y 0 w101@0x21 0x20 0x55=',
    'sleep 1; kill -STOP $PPID',
    `echo 4 | tee ${TRACING}/instances/regscope-*/buffer_size_kb`,
    `for turn in $(seq 12); do i2ctransfer -f -y 0 ${'w2@0x21 0x55 1 '.repeat(40)}; done`,
    'kill -CONT $PPID',
  ];
  const traced = await lab.regscope(`trace ov7670 --to csv -- sh -c '${flood.join('; ')}'`);
  const losses = story(traced.stdout).filter((each) => each.startsWith('lost'));
  expect(losses).toEqual([
    expect.stringContaining('last 37 bytes'),
    expect.stringMatching(/\d+ events lost/),
  ]);
  expect(traced.stderr).toContain('lost or cut off in 2 places');

  expect((await lab.json('controls imx219 --explain exposure')).registers).toHaveLength(1);

  await lab.guest.run(`node dist/cli.js trace ov7670 -- sh -c 'kill -9 $PPID'`);
  await expect.poll(() => lab.sh(`ls ${TRACING}/instances`)).toBe('theirs\n');
  // Leave a stale tracefs instance behind, as if the stub had been killed too.
  await lab.sh(`mkdir ${TRACING}/instances/regscope-0123`);
  await lab.regscope(`trace ov7670 -- sh -c 'kill -TERM $PPID; exec sleep 60'`);
  expect(await lab.sh(`(${settings})`)).toBe(before);
  expect((await lab.regscope('trace ov7670', { unprivileged: true })).stderr).toContain('sudo');
});

boardTest('the diagnosis names a sub-device that is still awaited', async ({ board }) => {
  await board.build(receiver(20, 'unicam'), sensor(1, 'imx219', { preset: '0x0:0000' }));
  expect((await board.regscope('doctor')).stdout).toMatch(
    /Awaited sub-devices.*\n.*It waits for \[i2c\] dev=1-003c/,
  );
});

boardTest(
  'on this machine too, tracefs is mounted for a trace, and the last of two unmounts it',
  async ({ board }) => {
    await board.build(sensor(1, 'imx219', { linked: 0 }));
    const mounts = 'grep -c tracefs /proc/mounts';
    const output = await board.sh(`set -m
    umount -R /sys/kernel/debug
    node dist/cli.js trace imx219 -- sh -c 'echo first >/tmp/first; sleep 1000' >/dev/null 2>&1 &
    wait_for first /tmp/first
    node dist/cli.js trace imx219 --to csv -- i2ctransfer -f -y 1 w3@0x3c 1 0x57 9 | grep -c 0x0157
    ${mounts}; kill -INT $!; wait $!; ${mounts} || true`);
    expect(output).toBe('1\n1\n0\n');
  },
);

for (const programs of ['arm64', 'armhf'] as const) {
  armTest.describe(`on the Arm board with ${programs} programs`, () => {
    armTest.use({ programs });

    armTest('a sensor behind the mux is traced once, explained and probed', async ({ arm }) => {
      const start = `ssh arm-control "echo stream bus=3 >${BOARD}"`;
      const before = (await arm.sh(`cat ${LOG}`)).length;
      const { stdout } = await arm.regscope(`trace 3:0x10 --to csv -- ${start}`);
      const logged = messagesOfLog((await arm.sh(`cat ${LOG}`)).slice(before), 3, 2);
      expect(logged.length).toBeGreaterThan(40);
      expect(messagesOfTrace(stdout)).toEqual(logged);
      expect(story(stdout)).toContain('power imx219 3-0010 active');
      expect((await arm.regscope('controls 2:0x10 --explain exposure')).stdout).toMatch(
        /0x015a-0x015b +EXPOSURE.*= exposure/,
      );

      // This kernel has no CONFIG_KALLSYMS, so a mark begins with an address in place of a name.
      expect(await originsOfOwnWrite(arm, '2:0x10')).toEqual(['own']);

      const words = { clock: 24_000_000, lanes: 2, links: 456_000_000, preset: '0:0219' };
      await arm.sh(
        buildCommand([chip(30, 'imx219', { ...words, pins: 'reset', supply: 'VANA', linked: 0 })]),
      );
      expect((await arm.regscope('trace 30:0x3c --probe --confirm-rebind')).stderr).toMatch(
        /is bound.*regulator VANA went on.*clock 30-003c went on.*pin gpio \d+ went high/s,
      );

      // When the link is cut, the stub itself restores the control and removes its trace instance.
      const exposure = () => arm.regscope('controls 2:0x10 exposure');
      const writes = `$(grep -c 'w 015a' ${LOG})`;
      const [earlier, soFar] = [await exposure(), Number(await arm.sh(`echo ${writes}`))];
      arm.cable.delayMs = 100;
      const explaining = arm.regscope('controls 2:0x10 --explain exposure');
      await arm.sh(`until [ ${writes} -gt ${soFar + 1} ]; do sleep 0.1; done`);
      arm.cable.cut();
      arm.cable.delayMs = 0;
      expect((await explaining).status).not.toBe(0);
      await expectNoStub(arm);
      expect(await exposure()).toEqual(earlier);
      await arm.regscope(`trace 2:0x10 -- sh -c 'kill -9 $PPID'`);
      await expectNoStub(arm);
      expect(await arm.sh(`ls ${TRACING}/instances`)).toBe('');
    });
  });
}
