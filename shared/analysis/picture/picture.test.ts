import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { storageOn } from '../../model/picture/frame';
import { PIXEL_LAYOUTS } from '../../model/picture/layouts';
import { keptStretches } from '../../model/picture/shrink';
import { sweptValues } from '../../model/picture/sweep';
import { brightening, measure, whiteBalance } from './measure';
import { strideMisfit, valueMisfit } from './misfit';
import { paint } from './paint';
import { encodePng } from './png';
import { rasterOf, valuesAt } from './raster';
import { frameSpacing, guessRawFormat, plainFormat, rawFileName } from './raw-file';

const [WIDTH, HEIGHT, PADDING] = [100, 6, 7];
const upTo = (length) => Array.from({ length }, (_, at) => at);

/**
 * Packs a row of pixels using strings of bits, as the kernel's documentation draws them. It shares
 * no code with the reader under test.
 */
function packRow(values, bits, packing) {
  const texts = values.map((value) =>
    value.toString(2).padStart(bits > 8 && !packing ? 16 : bits, '0'),
  );
  const lowestFirst = (parts, length = 0) =>
    parts.toReversed().join('').padStart(length, '0').match(/.{8}/g).reverse();
  if (!packing || packing === 'compact') return lowestFirst(texts);
  const bytes = [];
  while (texts.length > 0) {
    const group = texts.splice(0, packing === 'ipu3' ? 25 : bits === 12 ? 2 : 4);
    if (packing === 'ipu3') bytes.push(...lowestFirst(group, 256));
    else
      bytes.push(
        ...group.map((text) => text.slice(0, 8)),
        ...lowestFirst(group.map((text) => text.slice(8))),
      );
  }
  return bytes;
}

function rawFrame(fourcc, valueAt, { bits, packing } = PIXEL_LAYOUTS.get(fourcc)) {
  const rows = upTo(HEIGHT).map((y) => [
    ...packRow(
      upTo(WIDTH).map((x) => valueAt(x, y)),
      bits,
      packing,
    ).map((text) => parseInt(text, 2)),
    ...Array(PADDING).fill(0xee),
  ]);
  return {
    format: { fourcc, width: WIDTH, height: HEIGHT, stride: rows[0].length },
    data: new Uint8Array(rows.flat()),
    shrink: 1,
  };
}

const RAW = [...PIXEL_LAYOUTS].filter(([, { kind }]) => kind === 'bayer' || kind === 'grey');

test.each(RAW)(
  'every pixel of %s is what an independent packer put there',
  (fourcc, { bits, name, kind }) => {
    const order = name.replace('IPU3_', '');
    const valueAt = (x, y) => (x * 40503 + y * 9973 + 1) % 2 ** bits;
    const raster = rasterOf(rawFrame(fourcc, valueAt));
    for (const y of upTo(HEIGHT)) {
      const pixels = upTo(WIDTH).map((x) => valuesAt(raster, x, y)[0]);
      const colourAt = (x) => (kind === 'bayer' ? order[1 + 2 * (y % 2) + (x % 2)] : 'G');
      expect(pixels.map(([channel, value]) => [channel[0], value])).toEqual(
        upTo(WIDTH).map((x) => [colourAt(x), valueAt(x, y)]),
      );
    }
  },
);

test('the packer itself gives the bytes that the MIPI formats are documented with', () => {
  const bytes = (...args) => packRow(...args).map((text) => parseInt(text, 2));
  expect(bytes([0x3fd, 0x002, 0x203, 0x104], 10, 'mipi')).toEqual([
    0xff, 0x00, 0x80, 0x41, 0b00_11_10_01,
  ]);
  expect(bytes([0xabc, 0x123], 12, 'mipi')).toEqual([0xab, 0x12, 0x3c]);
  expect(bytes([0x3fff, 0x0001, 0, 0x0020], 14, 'mipi')).toEqual([0xff, 0, 0, 0, 0x7f, 0, 0x80]);
  expect(bytes([0x3fd, 0x002, 0x203, 0x104], 10, 'compact')).toEqual([
    0xfd, 0x0b, 0x30, 0x20, 0x41,
  ]);
});

const FLAT = (x, y) => [800, 400, 400, 100][2 * (y % 2) + (x % 2)];
const meansOf = (...args) => measure(rasterOf(...args)).channels.map(({ mean }) => mean);

test('each override mends what it is for', () => {
  const right = [800, 400, 400, 100];
  const frame = rawFrame('RG10', FLAT);
  const called = (changes) => ({ ...frame, format: { ...frame.format, ...changes } });
  expect(meansOf(called({ fourcc: 'BG10' }))).toEqual([100, 400, 400, 800]);
  expect(meansOf(called({ fourcc: 'BG10' }), { order: 'RGGB' })).toEqual(right);
  expect(meansOf(called({ stride: 2 * WIDTH }), { stride: 2 * WIDTH + PADDING })).toEqual(right);
  expect(
    meansOf(
      rawFrame('RG10', (x, y) => FLAT(x, y) << 6),
      { shift: 6 },
    ),
  ).toEqual(right);
  const swapped = (x, y) => ((FLAT(x, y) & 0xff) << 8) | (FLAT(x, y) >> 8);
  expect(meansOf(rawFrame('RG10', swapped), { swapsBytes: true })).toEqual(right);
});

test.each([10, 12, 14])("a Rockchip's compact %i-bit frame is recognised by its stride", (bits) => {
  const valueAt = (x, y) => (x * 40503 + y * 9973 + 1) % 2 ** bits;
  const frame = rawFrame(`RG${bits}`, valueAt, { bits, packing: 'compact' });
  const format = { ...frame.format, ...storageOn({ rawStorage: 'compact' }, frame.format) };
  const raster = rasterOf({ ...frame, format });
  expect(upTo(WIDTH).map((x) => valuesAt(raster, x, 5)[0][1])).toEqual(
    upTo(WIDTH).map((x) => valueAt(x, 5)),
  );
  expect(storageOn({ rawStorage: 'compact' }, rawFrame('RG10', FLAT).format)).toEqual({});
  expect([strideMisfit(frame.format).cure, strideMisfit(format)]).toEqual([
    expect.stringContaining('compactly'),
    undefined,
  ]);
  expect(guessRawFormat(rawFileName(format), frame.data).format).toEqual(format);
});

test('values at the top of the word are shifted down on a Xavier, and reported elsewhere', () => {
  const frame = rawFrame('RG10', (x, y) => (FLAT(x, y) << 6) | (FLAT(x, y) >> 4));
  const format = { ...frame.format, ...storageOn({ rawStorage: 'high' }, frame.format) };
  for (const overrides of [{}, { shift: 6 }])
    expect(meansOf({ ...frame, format }, overrides)).toEqual([800, 400, 400, 100]);
  const misfitOf = (raster) => valueMisfit(raster.format, measure(raster));
  expect(misfitOf(rasterOf(frame)).suggestion).toBe('6');
  expect(misfitOf(rasterOf({ ...frame, format }))).toBeUndefined();
  expect(guessRawFormat(rawFileName(format), frame.data).format).toEqual(format);
});

test('a picture is linear and untouched, unless gains are asked for', () => {
  const raster = rasterOf(rawFrame('pRAA', FLAT));
  const firstPixel = (look) => [...decode(encodePng(raster, look)).data.subarray(0, 4)];
  expect(firstPixel()).toEqual([199, 100, 25, 255]);
  expect(firstPixel({ gains: whiteBalance(raster, measure(raster)) })).toEqual([
    100, 100, 100, 255,
  ]);
  expect(brightening(measure(raster))).toBeCloseTo(1023 / 800, 1);
});

test('a region is measured alone, and clipping is counted and marked', () => {
  const raster = rasterOf(rawFrame('Y10 ', (x) => (x < 6 ? 1023 : 10)));
  expect(measure(raster).channels[0]).toMatchObject({ clipped: 0.06, highest: 1023 });
  expect(measure(raster, { left: 5, top: 1, width: 2, height: 3 }).mean).toBe(516.5);
  expect(measure(raster, { left: WIDTH, top: 0, width: 2, height: 2 })).toBeUndefined();
  const [plain, marked] = [false, true].map((marksClipping) => {
    const pixels = new Uint32Array(WIDTH);
    paint(raster, upTo(WIDTH), [0], { marksClipping }, pixels);
    return pixels;
  });
  expect(upTo(WIDTH).filter((x) => plain[x] !== marked[x])).toEqual([4, 5]);
});

test('rows that a short frame lacks are neither drawn nor measured', () => {
  const frame = rawFrame('RG10', FLAT);
  const short = { ...frame, data: frame.data.subarray(0, 3.5 * frame.format.stride) };
  expect([rasterOf(short).rows, meansOf(short)]).toEqual([2, [800, 400, 400, 100]]);
  expect(decode(encodePng(rasterOf(short))).data.at(-1)).toBe(0);
});

test.each(['pRAA', 'pgCC', 'BA81', 'RG16'])(
  'a shrunk %s frame keeps each colour apart',
  (fourcc) => {
    const frame = rawFrame(fourcc, (x, y) => FLAT(x, y) >> 2);
    const kept = keptStretches(frame.format, 3).flatMap(({ start, runs, runStep, runBytes }) =>
      upTo(runs).flatMap((run) => [
        ...frame.data.subarray(start + run * runStep).subarray(0, runBytes),
      ]),
    );
    expect(kept.length).toBeLessThan(frame.data.length / 8);
    expect(meansOf({ ...frame, data: new Uint8Array(kept), shrink: 3 })).toEqual(meansOf(frame));
  },
);

test("a raw file's format comes from its name, or else is called a guess", () => {
  for (const [fourcc, { kind }] of PIXEL_LAYOUTS) {
    const format = { ...plainFormat(fourcc, 64, 48), stride: 256 };
    if (kind !== 'jpeg')
      expect(guessRawFormat(`${rawFileName(format)}.raw`, new Uint8Array(9))).toEqual({
        format,
        basis: 'name',
      });
  }
  const guess = (name, bytes) => guessRawFormat(name, new Uint8Array(bytes));
  expect(guess('frame.raw', 2400 * 1080)).toEqual({
    format: plainFormat('pRAA', 1920, 1080),
    basis: 'size',
  });
  expect(guess('imx219_3280x2464_SRGGB10_CSI2P.raw', 4128 * 2464).format).toMatchObject({
    fourcc: 'pRAA',
    stride: 4128,
  });
  const depthOf = (value) =>
    guessRawFormat('a.raw', new Uint8Array(new Uint16Array(800 * 600).fill(value).buffer)).format;
  expect([1023, 1024, 4096].map(depthOf)).toMatchObject(
    ['RG10', 'RG12', 'RG16'].map((fourcc) => ({ fourcc, width: 800 })),
  );
  expect(guess('odd.raw', 1234567).basis).toBe('nothing');
  expect(frameSpacing(plainFormat('NV12', 64, 48))).toBe(64 * 72);
});

test('a sweep has both its ends, and a limit', () => {
  expect(sweptValues(10n, 1n, 4n)).toEqual([10n, 6n, 2n, 1n]);
  expect(sweptValues(0n, 1023n, 1n)).toHaveLength(1024);
  expect(() => sweptValues(0n, 1024n, 1n)).toThrow('at most 1024');
});
