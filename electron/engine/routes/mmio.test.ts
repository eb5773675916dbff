import { expect, test, vi } from 'vitest';
import { allChips } from '@shared/model/inventory';
import { Errno } from '../../hardware/system/errno';
import { bench } from '../testing/bench';

const BLOCK = 'demo-csi-mmio 10000000.csi';
const POWER = '/sys/devices/platform/demo-capture/10000000.csi/power';

async function withReceiver(prepare = undefined) {
  const setup = await bench(prepare);
  const { call } = setup.engine;
  await call('addReceivers', {});
  /** The power status at each load. */
  const loads = [];
  setup.board.physical.set(0x1000_0100n, () =>
    loads.push(setup.board.readText(`${POWER}/runtime_status`)),
  );
  const keep = (on: boolean) => call('keepPowered', { chip: BLOCK, keep: on });
  const frames = async () => (await setup.read(BLOCK, 0x100n))[0];
  return { ...setup, call, loads, keep, frames };
}

test('a receiver is listed only on request, or when it is named', async () => {
  const { engine, chip } = await bench();
  expect(chip(BLOCK)).toBeUndefined();
  const named = allChips(await engine.call('lookFor', { name: 'demo-csi-mmio' }));
  expect(named.at(-1)).toMatchObject({ key: BLOCK, route: 'mmio', writable: false });
});

test('it is read only while Regscope itself holds it, even if it is active', async () => {
  const { board, loads, keep, frames } = await withReceiver();
  expect((await frames()).problem).toMatchObject({ fix: 'keepPowered' });
  await keep(true);
  expect(await frames()).toMatchObject({ value: 1n, size: 4 });
  await keep(false);
  board.writeText(`${POWER}/control`, 'on');
  expect((await frames()).problem).toMatchObject({ fix: 'keepPowered' });
  await keep(true);
  expect((await frames()).value).toBe(2n);
  await keep(false);
  expect([board.readText(`${POWER}/control`), loads.length]).toEqual(['on', 2]);
});

test.each([
  ['Regscope lets go', ({ keep }) => keep(false)],
  ['something else does', ({ board }) => board.writeText(`${POWER}/control`, 'auto')],
])('a watch makes no load once %s', async (_, release) => {
  const setup = await withReceiver();
  const { call, loads, keep } = setup;
  await keep(true);
  await call('watch', { watchId: 1, items: [{ chip: BLOCK, address: 0x100n }], rateHz: 500 });
  await vi.waitFor(() => expect(loads.length).toBeGreaterThan(2));
  await release(setup);
  await new Promise((resolve) => setTimeout(resolve, 50));
  await call('stopWatch', {});
  expect(new Set(loads)).toEqual(new Set(['active']));
});

test("no setting or chip file of the caller's reaches other memory, and nothing is written", async () => {
  const { call, read, write, keep } = await withReceiver();
  const registers = [{ name: 'OTHER', address: '0x18', size: 4 }];
  await call('configure', {
    chips: { [BLOCK]: { ranges: '0-0xffff', addressBits: 64, step: 1 } },
    ownChips: [
      { format: 'regscope-chip', version: 1, name: 'demo-csi-mmio', kind: 'bridge', registers },
    ],
  });
  await keep(true);
  await expect(read(BLOCK, 0x18n)).rejects.toThrow('outside');
  await expect(call('readOnce', { chip: BLOCK, address: 0x15n })).rejects.toThrow();
  await expect(write(BLOCK, 0x14n, 1n)).rejects.toThrow('never writes');
  await call('configure', { chips: {}, ownChips: [] });
});

test('an address that /proc/iomem does not confirm is not read, and a refusal names the option', async () => {
  const moved = await withReceiver(
    (board) => (board.reports.memory[0] = '10000000-100000ff : x\n'),
  );
  await moved.keep(true);
  expect((await moved.frames()).problem.cause).toContain('does not confirm');
  expect(moved.loads).toEqual([]);

  const strict = await withReceiver((board) => (board.loadPhysical = () => -Errno.EPERM));
  await strict.keep(true);
  expect((await strict.frames()).problem.cure).toContain('iomem=relaxed');
});
