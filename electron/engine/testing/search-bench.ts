// Plans and runs searches for a cause on the demo board.
import { planBisect } from '@shared/analysis/bisect/plan';
import { culpritsOf } from '@shared/analysis/bisect/report';
import { partiesOf } from '@shared/analysis/compare/parties';
import { effectiveMap } from '@shared/chips/effective-map';
import { liveReader } from '@shared/contract/live-reader';
import { runBisect } from '@shared/contract/run-bisect';
import { bench, SENSOR } from './bench';

const stepsOf = (rows) =>
  rows.map(([address, value]) =>
    address === 'ms'
      ? { kind: 'delay', ms: value }
      : { kind: 'value', address: BigInt(address), value: BigInt(value) },
  );
export const file = (kind, rows) => partiesOf({ kind, steps: stepsOf(rows) }, kind)[0];
export const writesIn = (wire) =>
  wire.filter((each) => typeof each === 'string' && each.length > 2);

export async function searchBench(name = SENSOR, prepare = undefined) {
  const setup = await bench(prepare);
  const { call } = setup.engine;
  const chip = setup.chip(name);
  const map = effectiveMap(chip.entry);
  const own = { name, chip, ranges: chip.layout.ranges };
  const warnings = [];
  await call('allowWrites', { allowed: true });
  const peek = (address) => setup.board.bus.read(chip.i2c.address, address);
  // Sampling for noise takes two seconds, so the tests say what is noisy.
  const noise = { addresses: new BigUint64Array(0), bits: new BigUint64Array(0) };
  const quick = (request, payload) =>
    request === 'findNoise' ? Promise.resolve(noise) : call(request, payload);
  return {
    ...setup,
    call,
    map,
    key: chip.key,
    live: chip,
    noise,
    warnings,
    peek,
    poke: (address, ...bytes) => setup.board.bus.write(chip.i2c.address, address, ...bytes),
    settings: () =>
      Array.from({ length: 0xb0 }, (_, at) =>
        at < 6 || (at >= 0x2c && at <= 0x30) ? 0 : peek(at),
      ),
    plan(good, bad = own, more = {}) {
      const request = {
        chip,
        map,
        ranges: own.ranges,
        good: good ?? own,
        bad,
        names: { good: 'good', bad: 'bad' },
      };
      return planBisect({ ...request, ...more }, liveReader(quick, 'test'));
    },
    async run(plan, judge, more = {}) {
      let log = { trials: [], repeats: false, ...plan };
      const run = { call: quick, job: 'test', chip, map, judge, settlingFrames: 1 };
      const hooks = { save: (latest) => void (log = latest), warn: (text) => warnings.push(text) };
      const outcome = await runBisect({ ...run, ...hooks, ...more }, log);
      const cause =
        outcome.cure &&
        culpritsOf(log, map, outcome.cure).map(({ address, mask }) => [address, mask]);
      return { outcome, cause, log };
    },
  };
}

export const judgeBy = (works) => async () => ({ verdict: works() ? 'good' : 'bad' });
