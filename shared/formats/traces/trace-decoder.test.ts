import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findEntry } from '../../chips/library';
import { formatLocation } from '../../model/location';
import { TraceLog } from '../../model/trace/log';
import { valuesShownBy } from '../../model/trace/values';
import { listOf, outline } from '../testing/outline';
import { TRACE_CSV_HEADER, traceCsvRows } from './trace-csv';
import { MARKS, TraceDecoder } from './trace-decoder';

const by = (thread, ...events) =>
  events.map((event) => `  my task-${thread} [000] ..... 5.000001: ${event}`);
const sent = (bytes, result = 1) => [
  `i2c_write: i2c-1 #0 a=030 f=0000 l=${bytes.split('-').length} [${bytes}]`,
  `i2c_result: i2c-1 n=1 ret=${result}`,
];

const CAM = {
  name: 'cam 1-0030',
  bus: 1,
  address: 0x30,
  wire: { addressBytes: 1, byteOrder: 'big' },
};

function decode(lines, more = {}) {
  const decoder = new TraceDecoder({ chips: [{ ...CAM, ...more }] });
  for (const line of lines.flat()) decoder.takeLine(line);
  decoder.flush();
  return decoder.collect();
}

test.each([
  ['PREEMPT_RT', '.......', 'tracing_mark_write'],
  ['PREEMPT_RT with long flags', 'd...1..2', 'tracing_mark_write'],
  ['no CONFIG_KALLSYMS', '.....', '0xffff8000800c1d2c'],
])("Regscope's own write is known as such on a kernel with %s", (_, flags, marker) => {
  const lines = by(7, `${marker}: ${MARKS.start}`, ...sent('12-80'));
  const events = decode(lines.map((line) => line.replace('.....', flags)));
  expect(events).toMatchObject([{ kind: 'write', origin: 'own' }]);
});

const told = (events) =>
  events.map(({ kind, subject, address, value, state, error }) =>
    [
      kind,
      address === undefined ? subject : formatLocation(address),
      value?.toString(16),
      state,
      error,
    ]
      .filter(Boolean)
      .join(' '),
  );

test('a page holds until events are lost, and a refused write selects none', () => {
  const lines = [
    by(
      7,
      ...sent('12-01'),
      ...sent('ff-01'),
      ...sent('12-02'),
      ...sent('ff-00', -6),
      ...sent('12-03'),
    ),
    'CPU:0 [LOST 3 EVENTS]',
    by(7, ...sent('12-04')),
  ];
  expect(told(decode(lines, { paging: findEntry('ov2640').paging }))).toEqual([
    ...['write 0x12 1', 'write 0xff 1', 'write 1:0x12 2', 'write 0xff 0 ENXIO', 'write 1:0x12 3'],
    ...['lost 3 events lost', 'write 0x12 4'],
  ]);
});

test('a read of its own goes on from the pointer, but not from a guess at it', () => {
  const read = [
    'i2c_read: i2c-1 #0 a=030 f=0001 l=1',
    'i2c_reply: i2c-1 #0 a=030 f=0001 l=1 [76]',
    'i2c_result: i2c-1 n=1 ret=1',
  ];
  expect(told(decode(by(7, ...sent('0a'), ...read, ...read)))).toEqual([
    'read 0x0a 76',
    'read cam 1-0030 76',
  ]);
});

test('a write without a result is not a made one, and words follow the byte order of the chip', () => {
  const wire = { addressBytes: 1, byteOrder: 'little' };
  const events = decode(by(7, ...sent('04-34-12-78-56'), sent('08-01-00')[0]), {
    wire,
    unitAt: () => ({ size: 2, step: 1 }),
  });
  expect(told(events)).toEqual(['write 0x04 1234', 'write 0x05 5678', 'write 0x08 1 no result']);
});

test("our thread's accesses are ours, except while it is in the driver", () => {
  const mark = (text) => `tracing_mark_write: ${text}`;
  const own = by(
    9,
    mark(MARKS.start),
    ...sent('01-01'),
    mark(MARKS.enterDriver),
    ...sent('02-01'),
    mark(MARKS.leaveDriver),
    ...sent('03-01'),
  );
  expect(decode([own, by(7, ...sent('04-01'))]).map(({ origin }) => origin)).toEqual([
    'own',
    'caused',
    'own',
    'other',
  ]);
});

test('after a loss nothing is hidden as ours until the next mark, and no page is trusted near it', () => {
  const mark = (text) => `tracing_mark_write: ${text}`;
  const lines = [
    ...by(9, mark(MARKS.start), ...sent('ff-01'), ...sent('12-01')),
    'CPU:1 [LOST 3 EVENTS]',
    ...by(9, ...sent('12-02'), mark(MARKS.leaveDriver), ...sent('12-03')),
  ];
  const decoder = new TraceDecoder({ chips: [{ ...CAM, paging: findEntry('ov2640').paging }] });
  decoder.takeLines(lines);
  const events = decoder.collect().filter(({ address }) => address === 0x12n);
  expect(events.map(({ origin }) => origin)).toEqual(['own', 'other', 'own']);
});

test.each([
  'v4l2-ctl-64    [000]     4.919781: ',
  'v4l2-ctl-64    [000]     4.919781213: ',
  'v4l2-ctl-64      0d....     4.919781: ',
  'v4l2-ctl-64    (     64) [000] d..1.     4.919781: ',
])('the task is found in a line that begins %j', (head) => {
  expect(decode(sent('01-02').map((event) => head + event))).toMatchObject([
    { task: 'v4l2-ctl', time: 0, address: 1n, value: 2n },
  ]);
});

test('a cut message shows no half register', () => {
  const cut = ['i2c_write: i2c-1 #0 a=030 f=0000 l=7 [04-12-34-56]', sent('04')[1]];
  expect(told(decode(by(7, ...cut), { unitAt: () => ({ size: 2, step: 1 }) }))).toEqual([
    'write 0x04 1234',
    'lost cam 1-0030 the last 4 bytes of this write are cut off',
  ]);
});

test('a power state belongs to the device of exactly that name', () => {
  const lines = by(
    7,
    'rpm_status: 1-0030 status=RPM_ACTIVE',
    'rpm_status: 11-0030 status=RPM_SUSPENDED',
  );
  expect(told(decode(lines, { name: 'cam 11-0030' }))).toEqual(['power cam 11-0030 suspended']);
});

test('a burst to a port and part of a wide register give no values', () => {
  const shown = (bytes, size, autoIncrement) =>
    decode(by(7, ...sent(bytes))).flatMap((access) =>
      valuesShownBy(access, {
        layout: { reach: [{ first: 0n, last: 0xffn, size, step: 1 }] },
        i2c: { wire: { autoIncrement } },
      }),
    ).length;
  const burst = `02${'-55'.repeat(10)}`;
  expect([shown(burst, 1, true), shown(burst, 1, false)]).toEqual([10, 0]);
  expect([shown('02-01-02', 1, false), shown('02-01', 2, false)]).toEqual([2, 0]);
});

test("a clock counts once a thread of the chip's has switched it, and the bus's own never", () => {
  const [request, result] = sent('01-01');
  const lines = [
    by(3, 'clk_enable_complete: gpu'),
    by(7, 'clk_enable_complete: xclk', request, 'clk_enable_complete: i2c_pclk', result),
    by(4, 'clk_disable_complete: xclk'),
  ];
  expect(told(decode(lines))).toEqual(['clock xclk on', 'write 0x01 1', 'clock xclk off']);
});

test("the caller is the driver's function, and not its wrapper or the kernel's", () => {
  const [request, result] = sent('01-01');
  const frames = [
    'trace_event_raw_event_i2c_write',
    '__i2c_transfer',
    'ov5640_write_reg16',
    'ov5640_set_mode.isra.0',
    'call_s_stream',
  ];
  const lines = [
    by(7, request, '<stack trace>'),
    frames.map((name) => ` => ${name}`),
    by(7, result),
  ];
  expect(decode(lines)[0].caller).toBe('ov5640_set_mode');
});

test('any trace comes back from its CSV, with the writes that were made as its steps', () => {
  const message = fc.record({
    bytes: fc.uint8Array({ minLength: 2, maxLength: 24 }),
    fails: fc.boolean(),
  });
  const property = fc.property(fc.array(message, { minLength: 1, maxLength: 12 }), (messages) => {
    const inHex = (bytes) =>
      Array.from(bytes, (byte: number) => byte.toString(16).padStart(2, '0')).join('-');
    const lines = messages.flatMap(({ bytes, fails }) =>
      by(7, ...sent(inHex(bytes), fails ? -121 : 1)),
    );
    const events = decode(lines).filter(({ address }) => address <= 0xffn);
    const list = listOf(`${TRACE_CSV_HEADER}\n${traceCsvRows(events, () => undefined)}`);
    const written = events
      .filter(({ error }) => !error)
      .map((event) => ({ ...event, kind: 'value' }));
    expect(told([...new TraceLog(list.trace)])).toEqual(told(events));
    expect(outline(list.steps)).toBe(outline(written));
  });
  fc.assert(property, { seed: 16 });
});

test('a log keeps the latest events in bounded memory', () => {
  const log = new TraceLog();
  for (let time = 0; time < 2 ** 20 + 5; time++)
    log.add({ time, kind: 'write', subject: 'cam', task: 'a', origin: 'other' });
  expect([log.first, log.at(log.first).time, log.at(log.end - 1).time]).toEqual([
    5,
    5,
    2 ** 20 + 4,
  ]);
  expect(log.columns.times).toHaveLength(2 ** 20);
});
