// Plans and runs searches for a cause through the engine, and watches the demo board's bus.
import { describe, expect, test } from 'vitest';
import { describeOutcome } from '@shared/analysis/bisect/report';
import { framesJudge } from '@shared/contract/judges';
import { benchOn, DECODER, recordWire, SLEEPER, speedUpClock } from '../testing/bench';
import { file, judgeBy, searchBench, writesIn } from '../testing/search-bench';

const reasonsOf = ({ leftOut }) =>
  Object.fromEntries(leftOut.map(({ address, name, reason }) => [name ?? address, reason]));

describe('the plan', () => {
  test('keeps a named value whole, says why each other difference is left out, and writes nothing', async () => {
    const { plan, board, noise } = await searchBench();
    Object.assign(noise, { addresses: BigUint64Array.of(0x41n), bits: BigUint64Array.of(1n) });
    const wire = recordWire(board);
    const good = file('dump', [
      [0x01, 0],
      [0x11, 7],
      [0x12, 0x81],
      [0x40, 0x80],
      [0x41, 0],
      [0x50, 1],
      [0x51, 0x100],
      [0x100, 1],
    ]);
    const made = await plan(good, undefined, { skipped: [{ first: 0x50n, last: 0x50n }] });
    expect(made.candidates).toEqual([
      { address: 0x10n, size: 2, byteOrder: 'big', name: 'EXPOSURE', good: 0x107n, bad: 0x100n },
      {
        address: 0x12n,
        size: 1,
        name: 'MODE',
        good: 0x01n,
        bad: 0x04n,
        given: { good: 0x81n, bad: 0x04n },
      },
    ]);
    expect(reasonsOf(made)).toEqual({
      CHIP_ID: 'the map says that it is read-only',
      'MODE.RESET': 'it is a reset',
      [0x41]: 'it changes by itself',
      [0x50]: 'you asked for that',
      [0x51]: 'it has another width on the good side',
      [0x100]: 'the chip has no such register',
    });
    expect(writesIn(wire)).toEqual([]);
  });

  test("turns a trace's pauses into short delays, and drops a write that is to be left out", async () => {
    const { plan } = await searchBench();
    const trace = file('sequence', [
      [0x50, 1],
      [0x51, 1],
      [0x52, 1],
    ]);
    trace.list.steps[1].pauseMs = 60_000;
    const { sequence } = await plan(trace, undefined, { skipped: [{ first: 0x52n, last: 0x52n }] });
    expect(sequence.map((step) => step.delayMs ?? step.address)).toEqual([0x50n, 250, 0x51n]);
  });

  test('never reads a register with side effects', async () => {
    const { plan, peek } = await searchBench(DECODER);
    const made = await plan(
      file('dump', [
        [0x00, 1],
        [0xc0, 0],
      ]),
    );
    expect(Object.values(reasonsOf(made))).toEqual(['reading it has side effects']);
    expect(peek(0xc0)).toBe(0x05);
  });

  test('is refused for a sleeping chip, and for a table that seems to select pages', async () => {
    const sleeper = await searchBench(SLEEPER);
    await expect(sleeper.plan(file('dump', [[0x157, 1]]))).rejects.toMatchObject({
      failure: { fix: 'keepPowered' },
    });
    const { plan } = await searchBench();
    const paged = file('sequence', [
      [0xfe, 0],
      [0x40, 1],
      [0xfe, 1],
      [0x40, 2],
    ]);
    await expect(plan(paged)).rejects.toThrow('seems to select pages with 0xfe');
  });
});

describe('a search', () => {
  const BAD = file('dump', [
    [0x10, 0],
    [0x11, 9],
    [0x40, 0x33],
    [0x41, 0x0f],
    [0x60, 0x77],
    [0xa0, 0xf0],
  ]);

  test('finds a pair, writes only candidates, and leaves the chip as it was', async () => {
    const { plan, run, peek, settings, board } = await searchBench();
    const before = settings();
    const made = await plan(undefined, BAD);
    const wire = recordWire(board);
    const { cause } = await run(
      made,
      judgeBy(() => peek(0x10) & 1 && !(peek(0xa0) & 0x40)),
    );
    expect(cause).toEqual([
      [0x10n, 0x100n],
      [0xa0n, 0x40n],
    ]);
    expect(new Set(writesIn(wire).map((each) => each.slice(0, 2)))).toEqual(
      new Set(['10', '11', '40', '41', '60', 'a0']),
    );
    expect(settings()).toEqual(before);
  });

  test('replays a table with its reset, delay, unlock run and order, and puts back what the reset lost', async () => {
    const { plan, run, peek, poke, settings, board } = await searchBench();
    poke(0x90, 0x55);
    const before = settings();
    const table = [
      [0x12, 0x80],
      ['ms', 1],
      [0x70, 0x55],
      [0x70, 0xaa],
      [0x51, 3],
      [0x50, 6],
      [0x12, 0x04],
    ];
    const made = await plan(file('sequence', table));
    expect(made.candidates.map(({ address }) => address)).toEqual([0x51n, 0x50n]);
    expect(reasonsOf(made)).toEqual({ [0x70]: 'it is part of an unlock sequence' });
    const wire = recordWire(board);
    const seen = [];
    const { cause } = await run(made, async () => {
      seen.push(writesIn(wire.splice(0)).slice(-6).join(' '));
      return { verdict: peek(0x50) & 4 ? 'good' : 'bad' };
    });
    expect(cause).toEqual([[0x50n, 4n]]);
    expect(seen.slice(0, 2)).toEqual([
      '1280 7055 70aa 5103 5006 1204',
      '1280 7055 70aa 5100 5000 1204',
    ]);
    expect(settings()).toEqual(before);
  });

  test('tries and puts back registers that a table writes again, and warns of a data port', async () => {
    const { plan, run, peek, settings } = await searchBench();
    const before = settings();
    const again = [
      [0x13, 0x20],
      [0x13, 0x30],
      [0x14, 0x55],
      [0x13, 0x31],
      [0x58, 1],
      [0x58, 3],
    ];
    const port = Array.from({ length: 9 }, (_, value) => [0xe0, value]);
    const made = await plan(file('sequence', [...again, ...port]));
    expect(made.warnings).toEqual([
      expect.stringMatching(/1 register that cannot be put back, such as 0xe0/),
    ]);
    expect(
      (
        await run(
          made,
          judgeBy(() => peek(0x58) & 2),
        )
      ).cause,
    ).toEqual([[0x58n, 2n]]);
    expect(settings()).toEqual(before);
  });

  test('writes neither a field of one-time memory, nor a skipped register after a reset', async () => {
    const { plan, run, poke, board, map } = await searchBench();
    poke(0x90, 0x55);
    const control = {
      name: 'CTRL',
      address: 0x50n,
      size: 1,
      fields: [{ name: 'OTP_PROGRAM', msb: 7, lsb: 7 }],
    };
    const more = {
      map: { registers: [...map.registers, control] },
      skipped: [{ first: 0x90n, last: 0x90n }],
    };
    const made = await plan(
      file('sequence', [
        [0x12, 0x80],
        [0x50, 0x81],
      ]),
      undefined,
      more,
    );
    const wire = recordWire(board);
    await run(
      made,
      judgeBy(() => false),
    );
    expect(writesIn(wire).filter((each) => !each.startsWith('12'))).toEqual(['5001', '5000']);
  });

  test('finds a write that only the bad table makes', async () => {
    const { plan, run, peek } = await searchBench();
    const made = await plan(
      file('sequence', [[0x50, 1]]),
      file('sequence', [
        [0x50, 3],
        [0x58, 0x21],
      ]),
    );
    expect(
      (
        await run(
          made,
          judgeBy(() => !(peek(0x58) & 0x20)),
        )
      ).cause,
    ).toEqual([[0x58n, 0x20n]]);
  });

  test('a register that ignores writes does not stop it', async () => {
    const { plan, run, peek, left } = await searchBench();
    const made = await plan(
      file('dump', [
        [0x02, 0x77],
        [0x50, 1],
      ]),
    );
    expect(
      (
        await run(
          made,
          judgeBy(() => peek(0x50)),
        )
      ).cause,
    ).toEqual([[0x50n, 1n]]);
    expect(left).toEqual([]);
  });

  test('says when something overwrites a trial, and takes an answer back on request', async () => {
    const { plan, run, poke } = await searchBench();
    const answers = [{ verdict: 'good' }, 'back', { verdict: 'bad' }];
    const { log, outcome } = await run(
      await plan(file('dump', [[0x50, 1]])),
      async () => (poke(0x50, 2), answers.shift()),
    );
    expect(log.trials).toEqual([{ fixed: 1n, verdict: 'bad', overwritten: 1 }]);
    expect(describeOutcome(log, outcome)).toMatch(/^Nothing is proved/);
  });

  test('refuses to go on with a chip of another kind', async () => {
    const { plan, run } = await searchBench();
    const made = await plan(undefined, BAD);
    await expect(
      run({ ...made, chip: { ...made.chip, name: 'imx219 1-0010' } }, framesJudge()),
    ).rejects.toThrow('The search is of imx219');
  });
});

describe('a trial', () => {
  const steps = [
    { address: 0x50n, value: 1n },
    { address: 0x51n, value: 2n },
  ];

  test('goes through the guard, and blocks other writes', async () => {
    const { call, key } = await searchBench();
    const begin = (own) => call('beginTrial', { job: 'test', chip: key, steps: own });
    await expect(begin([{ address: 0x2fn, value: 1n }])).rejects.toThrow(
      'cannot be tried, since the map says that it is read-only',
    );
    await begin(steps);
    await expect(call('write', { chip: key, address: 0x52n, value: 1n })).rejects.toThrow(
      'A trial is running',
    );
    await call('allowWrites', { allowed: false });
    await expect(begin(steps)).rejects.toThrow('Writes are off');
  });

  test.each([
    ['allowWrites', { allowed: false }],
    ['reset', {}],
    ['undoChanges', {}],
  ])('is undone by %s, and its verdict is then refused', async (request, payload) => {
    const { call, key, peek } = await searchBench();
    await call('beginTrial', { job: 'test', chip: key, steps });
    expect([peek(0x50), peek(0x51)]).toEqual([1, 2]);
    await call(request, payload);
    expect([peek(0x50), peek(0x51)]).toEqual([0, 0]);
    await expect(call('endTrial', {})).rejects.toThrow('Cancelled');
  });

  test("keeps another Regscope's trials, sweeps and explanations off its chip until the search ends", async () => {
    const { call, key, peek, board } = await searchBench();
    const other = await benchOn(board);
    const ask = (request, more) => other.engine.call(request, { job: 'test', chip: key, ...more });
    await other.engine.call('allowWrites', { allowed: true });
    await call('beginTrial', { job: 'test', chip: key, steps });
    await call('endTrial', {});
    const sweep = { target: { address: 0x50n }, values: [1n], settlingFrames: 1 };
    for (const [request, more] of [
      ['beginTrial', { steps }],
      ['noteValues', { restored: [] }],
      ['sweep', sweep],
      ['explainControl', { id: 1 }],
      ['checkDriver', {}],
    ])
      await expect(ask(request, more)).rejects.toThrow('Another Regscope is trying values');
    await ask('beginTrial', { chip: other.chip(DECODER).key, steps: [] });
    await other.engine.call('endTrial', {});
    await call('endSearch', {});
    await ask('beginTrial', { steps });
    expect(peek(0x50)).toBe(1);
  });

  test('that is cancelled after its reset puts back what the reset lost', async () => {
    const { call, key, peek, poke } = await searchBench();
    poke(0x90, 0x55);
    const replay = { restored: [{ first: 0x10n, last: 0x9fn }] };
    const sequence = [{ address: 0x12n, value: 0x80n }, { delayMs: 60_000 }, ...steps];
    const begun = call('beginTrial', { job: 'test', chip: key, steps: sequence, replay });
    await expect.poll(() => peek(0x90)).toBe(0);
    await call('cancel', { job: 'test' });
    await expect(begun).rejects.toThrow('Cancelled');
    expect([peek(0x90), peek(0x50)]).toEqual([0x55, 0]);
  });

  test('that cannot be undone is reported with the line that mends it', async () => {
    const { call, key, board, left } = await searchBench();
    await call('beginTrial', { job: 'test', chip: key, steps });
    speedUpClock();
    board.bus.send = () => -121;
    await expect(call('endTrial', {})).rejects.toMatchObject({ failure: { outcomeUnknown: true } });
    expect(left).toMatchObject([
      { cure: expect.stringContaining('regscope write 1:0x21 0x50=0x00 0x51=0x00') },
    ]);
  });
});
