import fs from 'node:fs';
import { expect, test, type BoardLab } from './board';
import { ADDRESS, chip, line, receiver, sensor } from './board-lines';

function file(board: BoardLab, name: string, text: string) {
  fs.writeFileSync(`${board.guest.exchange.host}/${name}`, text);
  return `${board.guest.exchange.guest}/${name}`;
}

async function onPage(
  board: BoardLab,
  bus: number,
  selector: number,
  page: number,
  address: number,
) {
  await board.i2c(bus, [selector, page]);
  return (await board.i2c(bus, [address], 1))[0];
}

for (const via of ['v4l2', 'i2c']) {
  test(`ov2640's banks are two sets of registers, by ${via}`, async ({ board }) => {
    await board.build(receiver(10, 'csi'), sensor(3, 'ov2640'));
    await board.i2c(3, [0xff, 0]);
    await board.sh(`node dist/cli.js write ov2640 0:0x12=0x11 COM7=0x22 --via ${via}`);
    const { registers } = (await board.json(`read ov2640 0x12 dsp:0x12 1:0x12 --via ${via}`))
      .chips[0];
    expect(registers).toEqual([
      { address: '0x12', size: 1, value: '0x11' },
      { page: 0, address: '0x12', size: 1, value: '0x11' },
      { page: 1, address: '0x12', size: 1, value: '0x22' },
    ]);
    expect(await board.i2c(3, [0xff], 1)).toEqual([0]);
    expect(await onPage(board, 3, 0xff, 1, 0x12)).toBe(0x22);

    // A script may also select the bank itself, and then use addresses without a page.
    await board.i2c(3, [0xff, 0]);
    await board.sh(`node dist/cli.js write ov2640 0xff=1 --via ${via}`);
    expect(await board.sh(`node dist/cli.js read ov2640 0x12 --via ${via}`)).toBe('0x12 = 0x22\n');
  });

  test(`a gc0308 table's own page writes are played, by ${via}`, async ({ board }) => {
    await board.build(receiver(10, 'csi'), sensor(3, 'gc0308'));
    const rows =
      '{0xfe,0x80},{0xfe,0x01},{0x54,0x22},{0xfe,0x00},{0x54,0x11},{0xfe,0x01},{0x55,0x33}';
    const table = file(board, 'table.c', `static const struct regval table[] = { ${rows} };`);
    await board.sh(`node dist/cli.js apply gc0308 ${table} --via ${via}`);
    const { written } = (await board.traffic()).get(3);
    expect([0x154, 0x054, 0x155].map((offset) => written.get(offset))).toEqual([0x22, 0x11, 0x33]);
    expect(await board.i2c(3, [0xfe], 1)).toEqual([1]);
    expect(await board.sh(`node dist/cli.js read gc0308 0x54 0x154 --via ${via}`)).toBe(
      '0x54 = 0x11\n0x154 = 0x22\n',
    );
    expect(await board.sh(`node dist/cli.js read gc0308 1:0x54 --via ${via}`)).toBe(
      '1:0x54 = 0x22\n',
    );
    expect(await board.regscope(`diff ${table} gc0308 --via ${via}`)).toMatchObject({ status: 0 });
  });
}

for (const [where, other] of [
  ['both here', ''],
  ['one through the stub', "--connect 'busybox sh'"],
]) {
  test(`two processes share gc2145 and never meet each other's page, ${where}`, async ({
    board,
  }) => {
    await board.build(receiver(10, 'csi'), sensor(3, 'gc2145'));
    for (const page of [1, 2, 0]) {
      await board.i2c(3, [0xfe, page]);
      await board.i2c(3, [0x80, 0x10 + page]);
    }
    await board.build(line('slow', { bus: 3, us: 1000 }));
    const addresses = Array.from({ length: 60 }, (_, index) => 0x10 + index);
    const writes = addresses.map((address) => `2:${address}=0x5a`).join(' ');
    const watch = (what: string) => `node dist/cli.js watch gc2145 ${what} --rate 200`;
    const output = await board.sh(`${watch('1:0x80')} >/tmp/first & first=$!
      wait_for '(,[^,]+){3}' /tmp/first
      node dist/cli.js write gc2145 ${writes} ${other} >/dev/null &&
        ${watch('2:0x80 0x80')} --count 200 ${other} || exit
      kill $first; wait $first; cat /tmp/first`);
    const samples = output.split('\n').flatMap((row) => /^[\d.]+,(.*)/.exec(row)?.[1] ?? []);
    expect(samples.length).toBeGreaterThan(300);
    expect(new Set(samples)).toEqual(new Set(['18,16', '17']));
    const { written } = (await board.traffic()).get(3);
    const landed = [...written].filter(([, value]) => value === 0x5a).map(([offset]) => offset);
    expect(landed).toEqual(addresses.map((address) => 0x200 + address));
    expect(await board.i2c(3, [0xfe], 1)).toEqual([0]);
  });
}

test("adv7180's pages, and those of a chip that only the user knows", async ({ board }) => {
  const paged = { addr_bytes: 1, selector: 0x0e };
  await board.build(receiver(10, 'csi'), chip(3, 'adv7282', paged), chip(4, 'unknown', paged));
  await board.stream(3);
  const { written } = (await board.traffic()).get(3);
  const { registers } = (await board.json('dump adv7282')).chips[0];
  const dumped = new Map(
    registers
      .filter((each) => 'page' in each)
      .map(({ page, address, value }) => [page * 256 + Number(address), Number(value)]),
  );
  expect(new Set([...written.keys()].map((offset) => offset >> 8)).size).toBeGreaterThan(1);
  expect([...written].filter(([offset, value]) => dumped.get(offset) !== value)).toEqual([]);

  const unknown = `4:${ADDRESS} --address-bits 8`;
  await board.sh(`node dist/cli.js write ${unknown} 7:0x44=0x5a --page-register 0x0e`);
  expect(await board.i2c(4, [0x0e], 1)).toEqual([0]);
  expect(await onPage(board, 4, 0x0e, 7, 0x44)).toBe(0x5a);
  expect(await board.regscope(`read ${unknown} 7:0x44`)).toMatchObject({ status: 2 });
});

test("an adv7611's maps are one chip, alike by both routes", async ({ board }) => {
  await board.build(
    receiver(10, 'csi'),
    chip(3, 'adv7611', { addr: 0x4c, addr_bytes: 1, maps: 1, preset: '0xea:2051' }),
  );
  expect(await board.i2cChips()).toMatchObject([{ name: 'adv7611 3-004c', route: 'v4l2' }]);
  await board.sh('node dist/cli.js write adv7611 hdmi:0x48=0x40 --via i2c');
  expect(await board.i2c(3, [0x48], 1, 0x34)).toEqual([0x40]);
  const [byDriver, byBus] = [
    await board.json('dump adv7611'),
    await board.json('dump adv7611 --via i2c'),
  ].map(({ chips }) => chips[0].registers);
  expect(byBus).toHaveLength(8 * 256);
  expect(byBus).toEqual(byDriver);
});
