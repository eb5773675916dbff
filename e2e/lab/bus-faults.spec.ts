import fs from 'node:fs';
import { kernelDriver } from './fixtures';
import { expect, test } from './wire';

const registersOf = ({ stdout }) => JSON.parse(stdout).chips[0].registers;
const countOf = (registers, key) => registers.filter((each) => key in each).length;

test("an adapter's longest read is learnt, and bursts go on at that length", async ({ wire }) => {
  await wire.sh('i2ctransfer -f -y 7 w1026@0x1a 0x30 0 0+');
  for (const limit of [12, 57]) {
    await wire.set({ max_read: limit });
    const dump = await wire.logged('dump imx477 0x3000-0x33ff');
    expect(registersOf(dump).map(({ value }) => Number(value))).toEqual(
      Array.from({ length: 1024 }, (_, index) => index % 256),
    );
    expect(dump.wire.length).toBeLessThanOrEqual(Math.ceil(1024 / limit) + 2);
  }
});

test('a dead bus gets ten transfers, and the rest is marked as not tried', async ({ wire }) => {
  await wire.set({ good_transfers: 0, timeout_ms: 100 });
  const dead = await wire.logged('dump imx477');
  expect([dead.status, dead.wire.length]).toEqual([1, 10]);
  expect(dead.stderr).toMatch(/ETIMEDOUT[^]*0 read, 9 failed, 9,203 not tried/);
  expect(registersOf(dead)[100].skipped).toContain('not tried');
  expect((await wire.logged('dump ov7670')).wire).toHaveLength(10);

  await wire.set({ good_transfers: 3 });
  const dying = await wire.logged('dump imx477');
  expect([dying.wire.length, countOf(registersOf(dying), 'value')]).toEqual([13, 3 * 64]);

  await wire.set({ timeout_ms: 1 });
  const stubborn = await wire.logged('dump imx477 0x20-0x83 --keep-trying');
  expect([stubborn.wire.length, countOf(registersOf(stubborn), 'error')]).toEqual([101, 100]);
});

test("gaps in a live chip's map are passed, also at the start", async ({ wire }) => {
  for (const first of [0x000, 0x100]) {
    await wire.set({ gap_first: first, gap_last: first + 0x1ff });
    const registers = registersOf(await wire.regscope('dump imx477 0-0x3ff'));
    expect(['value', 'error'].map((key) => countOf(registers, key))).toEqual([0x200, 0x200]);
  }
});

test('a long command shows progress on a terminal, and only there', async ({ wire }) => {
  await wire.set({ good_transfers: 2, timeout_ms: 300 });
  const command = 'node dist/cli.js dump imx477 -o /tmp/dump.json';
  const shown = await wire.sh(`script -qec '${command}' /dev/null`);
  expect(shown).toMatch(/1% done after \d+ s/);
  await wire.set({ good_transfers: 2 });
  expect(await wire.sh(`${command} 2>&1`)).not.toContain('% done');
});

test('a table that goes through a data port lands in order', async ({ wire }) => {
  await wire.set({ port_at: 0x3100 });
  const rows = [1, 2, 3, 4].map((value) => `REG= 0x3100, ${value}`);
  const table = wire.file('gamma.ini', ['[Gamma]', 'REG= 0x3000, 9', ...rows, ''].join('\n'));
  const applied = await wire.logged(`apply imx477 ${table}`);
  expect([applied.status, applied.wire.filter((line) => line.includes('r'))]).toEqual([
    0,
    ['30 00 r1'],
  ]);
  await wire.sh('node dist/cli.js write imx477 0x3100=5 0x3100=6');
  expect(await wire.sh('i2ctransfer -f -y 7 w2@0x1a 0x80 0 r6')).toBe(
    '0x01 0x02 0x03 0x04 0x05 0x06\n',
  );
  expect((await wire.logged(`apply imx477 ${table} --no-verify`)).wire).toHaveLength(5);

  const driver = wire.file('ov2640.c', fs.readFileSync(kernelDriver('ov2640.c')));
  const real = await wire.logged(`apply ov2640 ${driver} --table ov2640_init_regs`);
  expect([real.status, real.wire.filter((line) => /^91 \w\w$/.test(line)).length]).toEqual([0, 16]);
  expect(real.wire.filter((line) => /^(91|93|97|7d) r/.test(line))).toEqual([]);
});

test('a write-only register is not read, and does not stop a table', async ({ wire }) => {
  await wire.set({ gap_first: 0x55, gap_last: 0x55 });
  const registers = [{ name: 'COMMAND', address: '0x55', access: 'write-only' }];
  const map = `--map ${wire.file('map.json', JSON.stringify({ registers }))}`;
  expect(await wire.logged(`read ov7670 COMMAND ${map}`)).toMatchObject({
    wire: [],
    stdout: 'COMMAND skipped\n',
    stderr: expect.stringContaining('write-only'),
  });
  const table = wire.file('table.ini', '[Start]\nREG= 0x55, 1\nREG= 0x56, 2\n');
  expect(await wire.logged(`apply ov7670 ${table} ${map}`)).toMatchObject({
    status: 0,
    wire: ['55 01', '56 02', '56', 'r1'],
  });
});

test('a soft reset is a write that could not be read back', async ({ wire }) => {
  await wire.set({ deaf_ms: 500 });
  const reset = await wire.logged('write imx477 0x0103=1');
  expect(reset).toMatchObject({ status: 0, wire: ['01 03 01', '01 03 r1 !'] });
  expect(reset.stdout).toMatch(/wrote 0x01, but it could not be read back.*ENXIO.*reset/);
  expect(reset.stdout + reset.stderr).not.toContain('wiring');
  await wire.sh('sleep 0.5');
  expect(await wire.json('write imx477 0x0103=1')).toMatchObject([{ status: 'unchecked' }]);
});
