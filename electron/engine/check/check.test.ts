// Checks the demo sensor's driver. The lab proves the rules themselves, in e2e/lab/check.spec.ts.
import { expect, test } from 'vitest';
import { judgeDriver } from '@shared/analysis/driver-check/rules';
import { Errno } from '../../hardware/system/errno';
import { bench, BRIDGE, SENSOR } from '../testing/bench';

const REQUEST = { job: 'check', chip: SENSOR };

async function checkBench(prepare = undefined) {
  const setup = await bench(prepare);
  const { engine, board } = setup;
  await engine.call('allowWrites', { allowed: true });
  const { chip } = board.bus.chips[0x21];
  const state = async () => ({
    controls: (await engine.call('listControls', { chip: SENSOR })).controls,
    registers: [0x10, 0x11, 0x13, 0x18, 0x20, 0x21, 0x22, 0x23, 0x2a, 0x2b].map((at) =>
      chip.read(at),
    ),
    traces: board.tracefs.instances.size,
  });
  /** Runs `work` once, when the driver first writes this register. */
  function atWrite(register, work) {
    const write = chip.write;
    chip.write = (address, value) => {
      write(address, value);
      if (address !== register) return;
      chip.write = write;
      work();
    };
  }
  async function verdicts() {
    const { rules } = judgeDriver(await engine.call('checkDriver', REQUEST), setup.inventory);
    return Object.fromEntries(rules.map((rule) => [rule.id, rule]));
  }
  return { ...setup, state, before: await state(), atWrite, verdicts };
}

test('it finds the fixed exposure range, starts no stream, and puts everything back', async () => {
  const { verdicts, state, before, board } = await checkBench();
  const rules = await verdicts();
  expect(Object.keys(rules).filter((id) => rules[id].verdict === 'fail')).toEqual([
    'exposure-range',
  ]);
  expect(rules['frame-rate']).toMatchObject({
    verdict: 'not-checked',
    detail: expect.stringContaining('stream'),
  });
  expect([await state(), board.capture.delivered]).toEqual([before, 0]);
});

const ENDINGS = [
  ['cancel', { job: 'check' }],
  ['allowWrites', { allowed: false }],
  ['undoChanges', {}],
  ['reset', {}],
];

test.each(
  ENDINGS.flatMap((ending) => [
    [...ending, 0x2b],
    [...ending, 0x23],
  ]),
)(
  '%s (%j) at a write of register %i ends it, and puts everything back',
  async (request, payload, register) => {
    const { engine, state, before, atWrite, left } = await checkBench();
    atWrite(register, () => setImmediate(() => engine.send(request, payload)));
    await expect(engine.call('checkDriver', REQUEST)).rejects.toThrow('Cancelled');
    expect([await state(), left]).toEqual([before, []]);
  },
);

test('nothing else changes the chip meanwhile', async () => {
  const { engine, atWrite } = await checkBench();
  let answers;
  atWrite(0x11, () => {
    answers = Promise.all([
      engine.send('write', { chip: SENSOR, address: 0x50n, value: 1n }),
      engine.send('startStream', { node: '/dev/video0' }),
      engine.send('checkDriver', { ...REQUEST, job: 'second' }),
    ]);
  });
  await engine.call('checkDriver', REQUEST);
  for (const { failure } of await answers) expect(failure.cause).toContain('is being checked');
});

test('it is refused, with no access, for a chip that is no sensor', async () => {
  const { engine, board } = await checkBench();
  await expect(engine.call('checkDriver', { ...REQUEST, chip: BRIDGE })).rejects.toThrow(
    'no sub-device node',
  );

  expect(board.bus.counts.writes).toBe(0);
});

test('without tracing, the rules on writes say why they are not checked, and the rest go on', async () => {
  const { verdicts } = await checkBench((board) => (board.makeTraceInstance = () => -Errno.EACCES));
  const rules = await verdicts();
  expect(rules['control-writes']).toMatchObject({
    verdict: 'not-checked',
    detail: expect.stringContaining('EACCES'),
  });
  expect(rules['exposure-range'].verdict).toBe('fail');
});
