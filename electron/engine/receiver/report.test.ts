// Gathers reports on the demo board.
import { expect, test } from 'vitest';
import { effectiveMap } from '@shared/chips/effective-map';
import { gatherReport } from '@shared/contract/gather-report';
import { filesOfReport } from '@shared/formats/report/pack';
import { parseSnapshot } from '@shared/formats/snapshot/read';
import { textOfFile } from '@shared/model/report';
import { bench, recordWire, SENSOR, SLEEPER } from '../testing/bench';

async function reportOf({ engine }, more = {}, choice = {}) {
  const request = { call: engine.call, job: 'r', chips: [], leftOut: [], extras: {}, ...more };
  const gathered = await gatherReport({ mapOf: ({ entry }) => effectiveMap(entry), ...request });
  const files = filesOfReport(gathered, { leftOut: request.leftOut, ...choice });
  return Object.fromEntries(files.map(({ name }) => [name, textOfFile(files, name)]));
}

test('it covers each chip that can be read, and wakes, streams and writes nothing', async () => {
  const setup = await bench();
  const wire = recordWire(setup.board);
  const files = await reportOf(setup);
  const { chips, pipeline } = parseSnapshot(files['snapshot.json']);
  expect(chips.map(({ name }) => name)).toEqual(expect.arrayContaining([SENSOR, 'demo-bridge']));
  expect(chips.find(({ name }) => name === SENSOR).controls).toHaveProperty('exposure');
  expect(pipeline.entities.length).toBeGreaterThan(1);
  expect(files['summary.txt']).toMatch(
    new RegExp(`${SLEEPER}: not read. The chip is powered down`),
  );
  expect(
    Math.max(...files['summary.txt'].split('\n').map(({ length }) => length)),
  ).toBeLessThanOrEqual(72);
  expect(setup.board.capture.delivered).toBe(0);
  expect(
    setup
      .sent('inventory')
      .flatMap(({ cards }) => cards[0].chips)
      .some(({ power }) => power?.kept),
  ).toBe(false);
  expect(wire.filter((each) => typeof each === 'string' && each.length > 2)).toEqual([]);
});

test("other devices' lines and people's names stay out unless asked for", async () => {
  const setup = await bench((board) => {
    board.files.set('/proc/sys/kernel/hostname', () => 'demo-sensor');
    board.reports.log('Linux version 6.12 (ann@desk) (gcc 12)');
    board.reports.log('systemd[1]: Hostname set to <demo-sensor>.');
    board.reports.log('demo-sensor 1-0021: no firmware in /home/ann/fw');
  });
  const usual = await reportOf(setup);
  expect(usual['kernel.log']).toMatch(
    /^\[[\d.]+\] demo-sensor 1-0021: no firmware in \/home\/USER\/fw\n$/,
  );
  const whole = await reportOf(setup, { wholeLog: true });
  expect(whole['kernel.log']).toMatch(/\(USER@HOST\).*<HOST>/s);
  expect(Object.values(whole).join()).not.toMatch(/\bann\b|Host demo/);
  const named = await reportOf(setup, { wholeLog: true }, { withNames: true });
  expect(named['kernel.log'] + named['summary.txt']).toMatch(/ann@desk.*Host demo-sensor/s);
});

test('a part that is left out is not read, and is in no other file', async () => {
  const setup = await bench();
  await reportOf(setup, { leftOut: ['registers'] });
  expect(setup.board.bus.counts.reads).toBe(0);
  const files = await reportOf(setup, {}, { leftOut: ['controls', 'pipeline'] });
  expect(Object.values(files).join()).not.toMatch(/"controls"|"pipeline"|controls.txt|Pipeline/);
});

test('a part that fails is noted and the rest go on, but a cancellation ends it', async () => {
  const setup = await bench((board) => (board.openReport = () => -13));
  const trace = () => Promise.reject(new Error('It broke'));
  const files = await reportOf(setup, { extras: { trace } });
  expect(files['summary.txt']).toMatch(/Kernel log\n +not read.*Trace\n +not read. It broke/s);
  expect(files).toHaveProperty(['snapshot.json']);
  await expect(reportOf(setup, { isCancelled: () => true })).rejects.toThrow('Cancelled');
});
