import { expect, test, vi } from 'vitest';
import { planApply } from '@shared/analysis/apply/plan';
import { effectiveMap } from '@shared/chips/effective-map';
import { allChips } from '@shared/model/inventory';
import { onPage } from '@shared/model/location';
import { addClient } from '../../demo/board';
import { EngineClient } from '../../links/client';
import { directLink } from '../../links/direct';
import { bench, speedUpClock, recordWire, SENSOR } from '../testing/bench';

/** Sets up a paged chip at `address`. With `writeOnly`, its page selector always reads as 0. */
async function paged(driver, selector, { address = 0x44, writeOnly = false, settings } = {}) {
  const registers = new Map();
  const state = { page: 0 };
  const setup = await bench((board) => {
    addClient(board, driver, address);
    board.bus.chips[address] = {
      chip: {
        read: (at) =>
          at === selector
            ? writeOnly
              ? 0
              : state.page
            : (registers.get(state.page * 256 + at) ?? 0),
        write: (at, value) =>
          at === selector ? (state.page = value) : registers.set(state.page * 256 + at, value),
      },
    };
  });
  const name = `${driver} 1-00${address.toString(16)}`;
  const inventory = await setup.engine.call('configure', { chips: { [name]: settings ?? {} } });
  const chip = allChips(inventory).find((each) => each.name === name);
  async function play(rows, verify = false) {
    const steps = rows.map(([at, value]) => ({
      kind: 'value',
      address: BigInt(at),
      value: BigInt(value),
    }));
    const plan = planApply(chip, effectiveMap(driver), {
      name: 'table',
      list: { kind: 'sequence', steps },
    });
    await setup.engine.call('allowWrites', { allowed: true });
    return setup.engine.call('apply', { job: 'test', chip: chip.key, steps: plan.steps, verify });
  }
  return { ...setup, name, registers, state, play, wire: recordWire(setup.board) };
}

test('a page is selected, read and restored, and a burst never runs on into the next', async () => {
  const { engine, name, registers, state, wire } = await paged('gc2145', 0xfe);
  registers.set(0x110, 1).set(0x211, 2);
  state.page = 3;
  const spans = [onPage(1, 0x10n), onPage(2, 0x11n)].map((first) => ({ first, last: first }));
  const { chips } = await engine.call('snapshot', { job: 'test', parts: [{ chip: name, spans }] });
  expect([...chips[0].registers.values]).toEqual([1n, 2n]);
  const visit = (page, address) => ['fe', 1, page, 'fe', 1, address, 1, 'fe', 1, 'fe03'];
  // The first read of the page selector (0xfe) only finds out which page is selected.
  expect(wire).toEqual(['fe', 1, ...visit('fe01', '10'), ...visit('fe02', '11')]);
});

/** Calls `meddle` once, just after the message with these bytes. */
function after({ bus }, message, meddle) {
  const send = bus.send.bind(bus);
  let isDue = true;
  bus.send = (address, bytes) => {
    const result = send(address, bytes);
    if (isDue && Buffer.from(bytes).toString('hex') === message) [isDue] = [false, meddle()];
    return result;
  };
}

test("a page that the driver selects during an access stands, and the access's value does not", async () => {
  const { board, name, read, write, state } = await paged('gc2145', 0xfe);
  after(board, '10', () => (state.page = 3));
  expect((await read(name, onPage(1, 0x10n)))[0].problem.cause).toMatch(/changed to 0x03 during/);
  expect(state.page).toBe(3);
  after(board, '1107', () => (state.page = 0));
  expect((await write(name, onPage(3, 0x11n), 7n)).failure).toMatchObject({ outcomeUnknown: true });
  expect(state.page).toBe(0);
});

test('a chip that stops answering on a page has its previous page restored when it answers again', async () => {
  const { board, name, read, state, left } = await paged('gc2145', 0xfe);
  after(board, 'fe02', () => board.bus.silenced.add(0x44));
  expect((await read(name, onPage(2, 0x10n)))[0].problem.errno).toBe('ENXIO');
  expect((await read(name, 0x10n))[0].problem.cause).toMatch(/still on a page that Regscope/);
  expect(state.page).toBe(2);
  board.bus.silenced.clear();
  await expect.poll(() => state.page, { timeout: 5000 }).toBe(0);
  expect(left).toEqual([]);
});

test('a selector that cannot be put back is reported, with the command that restores it', async () => {
  const { board, engine, name, read, state, left } = await paged('gc2145', 0xfe);
  state.page = 1;
  after(board, 'fe02', () => board.bus.silenced.add(0x44));
  await read(name, onPage(2, 0x10n));
  speedUpClock();
  await engine.close();
  expect(left).toMatchObject([
    {
      cause: expect.stringContaining('selector 0xfe of gc2145 1-0044 was not put back to 0x01'),
      cure: 'To put it back, run: i2ctransfer -f -y 1 w2@0x44 0xfe 0x01',
    },
  ]);
});

test('a selector that keeps fewer bits than the page needs is reported as changed', async () => {
  const { board, name, read, state, left } = await paged('gc2145', 0xfe);
  state.page = 2;
  after(board, 'fe03', () => (state.page = 1));
  expect((await read(name, onPage(3, 0x10n)))[0].problem.cause).toMatch(/holds 0x01 just after/);
  expect(left).toMatchObject([{ cause: expect.stringContaining('not put back to 0x02') }]);
});

test('a range whose page cannot be selected has no value at all', async () => {
  const { board, engine, read } = await bench();
  await engine.call('configure', { chips: { [SENSOR]: { pageRegister: 0xf0 } } });
  board.bus.silenced.add(0x21);
  const all = await read(SENSOR, onPage(1, 0x50n), onPage(1, 0x6fn));
  expect(all.filter(({ problem }) => !problem)).toEqual([]);
});

test.each([
  ['leaves alone a page that the driver had selected', (board, state) => (state.page = 2), 2],
  [
    'still restores a page that it selected',
    (board) => after(board, 'fe02', () => board.bus.silenced.add(0x44)),
    1,
  ],
])('a call list whose driver returns late %s', async (_, meddle, expected) => {
  const { board, name, state } = await paged('gc2145', 0xfe);
  const engine = new EngineClient(directLink(board));
  await engine.call('scan', {});
  const readOnce = () => engine.call('readOnce', { chip: name, address: onPage(2, 0x10n) });
  state.page = 1;
  await readOnce();
  let hungCalls;
  const hangs = vi.spyOn(board.executor, 'run').mockImplementation((callList) => {
    hungCalls ??= callList;
    return { cause: 'It hangs', outcomeUnknown: callList === hungCalls };
  });
  expect((await readOnce()).problem.cause).toBe('It hangs');
  hangs.mockRestore();
  meddle(board, state);
  hungCalls.ifLate(board.executor.run(hungCalls));
  board.bus.silenced.clear();
  await engine.close();
  expect(state.page).toBe(expected);
});

test('no other engine reaches the chip, even by a plain address, while one has a page selected', async () => {
  const { board, name, read } = await paged('gc2145', 0xfe);
  const other = new EngineClient(directLink(board));
  await other.call('scan', {});
  let meanwhile;
  speedUpClock();
  after(board, 'fe02', () => (meanwhile = other.call('readOnce', { chip: name, address: 0x10n })));
  await read(name, onPage(2, 0x10n));
  expect((await meanwhile).problem.cause).toMatch(/Another Regscope/);
  expect((await other.call('readOnce', { chip: name, address: 0x10n })).value).toBe(0n);
  await other.close();
});

test('the first sample of a watch finds the page, and a later change of it costs one sample', async () => {
  const { engine, name, registers, state, sent } = await paged('gc2145', 0xfe);
  registers.set(0x110, 5).set(0x210, 6).set(0x310, 7);
  state.page = 3;
  const items = [{ chip: name, address: onPage(1, 0x10n) }];
  const rows = () =>
    sent('watched').flatMap(({ values, failed }) =>
      [...values].map((v, at) => (failed[at] ? '-' : v)),
    );
  await engine.call('watch', { watchId: 0, items, rateHz: 10, count: 4, batchMs: 1 });
  await expect.poll(() => rows().length, { interval: 1 }).toBe(1);
  state.page = 2;
  await expect.poll(() => rows().join(''), { timeout: 5000 }).toBe('5-55');
  expect(state.page).toBe(2);
});

test('a plain address is on whichever page is selected, and selects none', async () => {
  const { name, read, registers, state, wire } = await paged('gc2145', 0xfe);
  registers.set(0x210, 7);
  state.page = 2;
  expect((await read(name, 0x10n))[0].value).toBe(7n);
  expect(wire).toEqual(['10', 1]);
});

test('the bits of the selector that reset the chip are not written back', async () => {
  const { name, read, state, wire } = await paged('gc2145', 0xfe);
  state.page = 0xf2;
  await read(name, onPage(1, 0x10n));
  expect(wire.at(-1)).toBe('fe02');
});

test.each([
  [
    'gc0308',
    0xfe,
    [
      [0xfe, 0x80],
      [0xfe, 0x01],
      [0x54, 0x22],
      [0xfe, 0x00],
      [0x54, 0x11],
    ],
  ],
  [
    'gc2145',
    0xfe,
    [
      [0x10, 0x05],
      [0xfe, 0xf0],
      [0xfe, 0x03],
      [0x01, 0x87],
    ],
  ],
  [
    'adv7180',
    0x0e,
    [
      [0x0e, 0x60],
      [0x10, 0x01],
      [0x0e, 0x00],
    ],
  ],
  [
    'isl7998x',
    0xff,
    [
      [0xff, 0x0f],
      [0x10, 0x01],
    ],
  ],
])(
  "%s gets a sequence's writes as they stand, and nothing else",
  async (driver, selector, rows) => {
    const { play, wire } = await paged(driver, selector);
    expect(await play(rows)).toMatchObject({ completed: rows.length });
    expect(wire).toEqual(rows.map((row) => Buffer.from(row).toString('hex')));
  },
);

test('one address on two pages is two registers, and both are read back', async () => {
  const { play } = await paged('gc2145', 0xfe);
  const applied = await play(
    [
      [0xfe, 1],
      [0x10, 1],
      [0xfe, 2],
      [0x10, 2],
    ],
    true,
  );
  expect(applied).toMatchObject({ completed: 4, differing: [], unchecked: 2 });
});

test("a selector that cannot be read back never gives another page's value", async () => {
  const settings = { addressBits: 8, pageRegister: 0xf0 };
  const { name, read, registers, state } = await paged('homemade', 0xf0, {
    writeOnly: true,
    settings,
  });
  registers.set(0x010, 1).set(0x310, 3);
  state.page = 3;
  expect((await read(name, onPage(0, 0x10n)))[0].value).toBe(1n);
  expect((await read(name, onPage(3, 0x10n)))[0].problem.cause).toMatch(
    /holds 0x00 just after 0x03/,
  );
});

test.each([
  ['at24', 0x51, { addressBits: 8, pageRegister: 0xff }, /EEPROMs/],
  ['at24', 0x51, { chip: 'ov2640' }, /EEPROMs/],
  ['tda1997x', 0x48, {}, /remembers the selected page/],
])(
  'no page of %s is selected where that could do harm',
  async (driver, address, settings, cause) => {
    const { name, read, wire } = await paged(driver, 0xff, { address, settings });
    expect((await read(name, onPage(1, 0x10n)))[0].problem.cause).toMatch(cause);
    expect(wire).toEqual([]);
  },
);

test("a read that changes one page's register is not made by its plain address either", async () => {
  const { name, read } = await paged('ov2640', 0xff);
  const skipped = async (location) => (await read(name, location))[0].problem?.skipped;
  expect([
    await skipped(0x7dn),
    await skipped(onPage(0, 0x7dn)),
    await skipped(onPage(1, 0x7dn)),
  ]).toEqual([true, true, undefined]);
});

test('a mark on a plain address holds on every page', async () => {
  const settings = { hazards: [{ address: '0x20', size: 1, reason: 'it clears' }] };
  const { name, read } = await paged('gc2145', 0xfe, { settings });
  expect((await read(name, onPage(2, 0x20n)))[0].problem.skipped).toBe(true);
});

test('a chip without pages refuses one, even if it has every address', async () => {
  const { read } = await bench();
  await expect(read('demo-audio 1-001a', onPage(1, 0n))).rejects.toThrow('not known to have pages');
});

test("a map's address never leads into another chip", async () => {
  const { name, read, registers, wire } = await paged('adv7611', -1);
  registers.set(0xfb, 0x21 << 1);
  expect((await read(name, 0x900n))[0].problem.cause).toMatch(
    /HDMI map is set to 0x21, which another chip has/,
  );
  expect((await read(name, 0xb00n))[0].problem.cause).toMatch(/CP map is not set/);
  expect(wire).toEqual(['fb', 1, 'fd', 1]);
});

test("tc358746's wide registers travel low half first", async () => {
  const { board, read, write } = await bench((board) => {
    const bytes = new Map();
    addClient(board, 'tc358746', 0x0e);
    board.bus.chips[0x0e] = {
      addressBytes: 2,
      chip: { read: (at) => bytes.get(at) ?? 0, write: (at, value) => bytes.set(at, value) },
    };
  });
  const wire = recordWire(board);
  await write('tc358746 1-000e', 0x210n, 0x11223344n);
  expect(wire[0]).toBe('021033441122');
  expect((await read('tc358746 1-000e', 0x210n))[0].value).toBe(0x11223344n);
});
