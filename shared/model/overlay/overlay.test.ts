import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitNames, changedFlags, FLAG, FLAGS } from './bits';
import { blendPixel } from './blend';
import { fourccCode, fourccText, PIXEL_FORMATS, pixelToRgb, recolourPixel } from './pixel-formats';

test('unknown flags are named and kept, and one key replaces the other', () => {
  const current = { flags: 0x80000000 + FLAG.CHROMAKEY, capability: 0xf3 };
  expect(bitNames(FLAGS, changedFlags(current, FLAG.SRC_CHROMAKEY, 0))).toEqual([
    'SRC_CHROMAKEY',
    '0x80000000',
  ]);
  expect(() => changedFlags(current, FLAG.CHROMAKEY | FLAG.SRC_CHROMAKEY, 0)).toThrow('exclude');
});

test("a flag is judged by its capability's bit, not its own", () => {
  expect(changedFlags({ flags: 0, capability: 0x20 }, FLAG.GLOBAL_ALPHA, 0)).toBe(0x10);
  expect(() => changedFlags({ flags: 0, capability: 0x10 }, FLAG.GLOBAL_ALPHA, 0)).toThrow('lacks');
});

test.each([
  ['AR15', 0x8000, 0xfe00],
  ['RGBP', 0, 0xfc00],
  ['RGBR', 0, 0x00fc],
  ['XR24', 0, 0xff8000],
  ['RGB3', 0, 0x0080ff],
  ['BA24', 0xff, 0x0080ffff],
])('orange in %s', (fourcc, old, pixel) => {
  expect(recolourPixel(fourcc, old, [255, 128, 0])).toBe(pixel);
});

test('a pixel given its own colour stays the same, and any FourCC survives as text', () => {
  const rgbFormats = Object.keys(PIXEL_FORMATS).filter((fourcc) => pixelToRgb(fourcc, 0));
  fc.assert(
    fc.property(
      fc.constantFrom(...rgbFormats),
      fc.nat(0xffff),
      fc.nat(2 ** 32 - 1),
      (fourcc, pixel, code) => {
        expect(recolourPixel(fourcc, pixel, pixelToRgb(fourcc, pixel))).toBe(pixel);
        expect(fourccCode(fourccText(code))).toBe(code);
      },
    ),
  );
});

const graphics = [200, 0, 0];
const video = [0, 0, 100];

test.each([
  ['no mode', 0, [1, 1, 1], video],
  ['local alpha', FLAG.LOCAL_ALPHA, [1, 1, 1], [50, 0, 75]],
  ['inverted alpha', FLAG.LOCAL_INV_ALPHA, [1, 1, 1], [150, 0, 25]],
  ['global alpha', FLAG.GLOBAL_ALPHA, [1, 1, 1], [40, 0, 80]],
  ['a key that the graphics have', FLAG.CHROMAKEY, graphics, video],
  ['a key that they lack', FLAG.CHROMAKEY, video, graphics],
  ['a source key that the video has', FLAG.SRC_CHROMAKEY, video, graphics],
  ['a source key that it lacks', FLAG.SRC_CHROMAKEY, graphics, video],
])('blending with %s', (_what, flags, key, result) => {
  expect(blendPixel({ flags, key, globalAlpha: 51 }, graphics, 0.25, video)).toEqual(result);
});
