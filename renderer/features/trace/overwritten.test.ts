import { beforeEach, expect, test } from 'vitest';
import { range } from '@shared/chips/testing/ranges';
import { useNotices } from '../../platform/notices';
import { logWrite, useWrites } from '../../state/write-log';
import { reportOverwrites } from './overwritten';

const chip = { key: 'cam', name: 'cam', kind: 'subdev', layout: { reach: [range(0, 0xff)] } };
const registers = [
  { name: 'EXPOSURE', address: 0x10n, size: 2, fields: [] },
  { name: 'MODE', address: 0x12n, size: 1, fields: [] },
];
const source = { ranges: [], chip, map: { registers } };

const seen = (origin, address, value) => ({
  address,
  value,
  size: 1,
  at: 0,
  event: { origin, task: 'v4l2-ctl' },
});
const driverWrites = (...pairs) =>
  reportOverwrites(
    pairs.map((pair) => seen('other', ...pair)),
    source,
  );
const notices = () => useNotices.getState().notices.map(({ text }) => text);

function write(what, pairs, { masks = [], ...more } = {}) {
  const writes = pairs.map(([address, value]) => ({ address, value, size: 1 }));
  const made = { chip, writes, masks: new Map(masks) };
  logWrite({ hostId: 'local', what, outcome: '', verdict: 'confirmed', made, ...more });
  reportOverwrites(
    pairs.map((pair) => seen('own', ...pair)),
    source,
  );
}

const EXPOSURE_500 = [
  [0x10n, 0x01n],
  [0x11n, 0xf4n],
];

beforeEach(() => {
  useWrites.setState({ entries: [] });
  useNotices.setState({ notices: [] });
});

test('the whole value is told, though only one of its registers differs', () => {
  write('EXPOSURE', EXPOSURE_500);
  driverWrites(...EXPOSURE_500);
  expect(notices()).toEqual([]);
  driverWrites([0x10n, 0x01n], [0x11n, 0x2cn], [0x10n, 0x07n]);
  expect(notices()).toEqual([
    'Your write to EXPOSURE did not last: v4l2-ctl overwrote it with 0x012c.',
  ]);
});

test('a value that comes in two batches is never told as one that the driver did not write', () => {
  write('EXPOSURE', EXPOSURE_500);
  driverWrites([0x10n, 0x02n]);
  expect(notices()).toEqual([expect.stringMatching(/overwrote a part of it, with 0x10 = 0x02\.$/)]);
  driverWrites([0x11n, 0x2cn]);
  expect(notices()).toEqual([expect.stringMatching(/overwrote it with 0x022c\.$/)]);
});

test('an edit of one register of a value is told the whole too', () => {
  write('EXPOSURE 0x11', [[0x11n, 0xf4n]]);
  driverWrites([0x10n, 0x01n], [0x11n, 0x2cn]);
  expect(notices()).toEqual([expect.stringMatching(/overwrote EXPOSURE with 0x012c\.$/)]);
});

test('after an Apply, the register is named and not the file', () => {
  write('good.json', [...EXPOSURE_500, [0x12n, 4n]], { isSequence: true });
  driverWrites([0x10n, 0x01n], [0x11n, 0x2cn], [0x12n, 0n]);
  expect(notices()).toEqual([
    'Your write to EXPOSURE did not last: v4l2-ctl overwrote it with 0x012c, and 1 other value too.',
  ]);
  expect(useWrites.getState().entries[0].overwritten).toMatch(/^v4l2-ctl overwrote EXPOSURE with/);
});

test("a field's write lasts while the driver changes only other bits", () => {
  write('MODE.FORMAT', [[0x12n, 0x04n]], { masks: [[0x12n, 0x07n]] });
  driverWrites([0x12n, 0x44n]);
  expect(notices()).toEqual([]);
  driverWrites([0x12n, 0x41n]);
  expect(notices()).toEqual([expect.stringMatching(/MODE.FORMAT .* overwrote MODE with 0x41\.$/)]);
});
