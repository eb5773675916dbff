// Searches for a cause that need the demo board's stream.
import { expect, test } from 'vitest';
import { meanJudge, rateJudge, registerJudge } from '@shared/contract/judges';
import { recordWire } from '../testing/bench';
import { file, judgeBy, searchBench, writesIn } from '../testing/search-bench';

test.each([
  [
    'the frame rate',
    () => rateJudge('29-31'),
    [
      [0x2a, 0x06],
      [0x50, 1],
    ],
    [0x2an, 0x400n],
  ],
  [
    'the mean',
    () => meanJudge('150-', { region: { left: 0, top: 0, width: 32, height: 32 } }),
    [
      [0x13, 0x01],
      [0x50, 1],
    ],
    [0x13n, 0x10n],
  ],
  [
    'a register',
    (b) => registerJudge(b.live, b.map, 'MODE.FORMAT=RGB'),
    [
      [0x12, 0x00],
      [0x50, 1],
    ],
    [0x12n, 0x04n],
  ],
])(
  'a search is judged by %s',
  async (_name, judgeOf, bad, culprit) => {
    const setup = await searchBench();
    await setup.call('startStream', { node: '/dev/video0' });
    const { cause } = await setup.run(
      await setup.plan(undefined, file('dump', bad)),
      judgeOf(setup),
      { settlingFrames: 2 },
    );
    expect(cause).toEqual([culprit]);
  },
  30_000,
);

test('a search with restarts writes in standby, and puts back what the driver overwrote', async () => {
  const { plan, run, peek, poke, call, board, warnings, settings } = await searchBench();
  poke(0x90, 0x55);
  const before = settings();
  const node = '/dev/video0';
  const stream = {
    stop: () => call('stopStream', {}),
    start: async () => (await call('startStream', { node }), void poke(0x90, 0)),
  };
  await call('startStream', { node });
  const made = await plan(file('dump', [[0x50, 1]]));
  const wire = recordWire(board);
  const { cause } = await run(
    made,
    judgeBy(() => peek(0x50)),
    { stream },
  );
  expect(cause).toEqual([[0x50n, 1n]]);
  expect(writesIn(wire).slice(0, 4)).toEqual(['9000', '0300', '5001', '0301']);
  expect(settings()).toEqual(before);
  expect(warnings).toEqual([expect.stringContaining('does not power down')]);
});

test.each([
  ['switching writes off', 'allowWrites', { allowed: false }, ['0300', '9055', '0301']],
  ['quitting', 'undoChanges', {}, ['0300', '9055', '0301']],
  ['stopping the stream', 'stopStream', {}, []],
])(
  'after %s, what restarts lost is put back only under a stream',
  async (_how, request, payload, restores) => {
    const { plan, run, poke, call, board } = await searchBench();
    const start = () => call('startStream', { node: '/dev/video0' });
    const stream = {
      stop: () => call('stopStream', {}),
      start: () => start().then(() => void poke(0x90, 0)),
    };
    await start();
    poke(0x90, 0x55);
    let wire;
    async function judge() {
      wire = recordWire(board);
      await call(request, payload);
      return { verdict: 'good' };
    }
    await expect(run(await plan(file('dump', [[0x50, 1]])), judge, { stream })).rejects.toThrow(
      'Cancelled',
    );
    expect(writesIn(wire)).toEqual(['5000', '0301', ...restores]);
  },
);

test('stopping the stream undoes a trial, whose verdict is then refused', async () => {
  const { call, key, peek } = await searchBench();
  await call('startStream', { node: '/dev/video0' });
  await call('beginTrial', { job: 'test', chip: key, steps: [{ address: 0x50n, value: 1n }] });
  await call('stopStream', {});
  expect(peek(0x50)).toBe(0);
  await expect(call('endTrial', {})).rejects.toThrow('Cancelled');
});

test.each([
  [() => rateJudge('30'), 'is not a range'],
  [() => rateJudge('-'), 'is not a range'],
  [() => rateJudge('31-29'), 'runs backwards'],
  [() => meanJudge('0x10-'), 'is not a decimal number'],
  [() => registerJudge({}, { registers: [] }, 'LOCK'), 'is not a condition'],
])('a judge that makes no sense is refused before any trial', (make, text) => {
  expect(make).toThrow(text);
});
