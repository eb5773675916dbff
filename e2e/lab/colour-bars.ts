import fs from 'node:fs';
import { decode } from 'fast-png';

/** Of each of vivid's bars: whether it has red, green and blue. */
export const BARS = ['111', '110', '011', '010', '101', '100', '001', '000'];

/** The colour in the middle of each bar, below vivid's text. */
export function barsOf(png: Uint8Array | string): number[][] {
  const { width, height, data } = decode(typeof png === 'string' ? fs.readFileSync(png) : png);
  return BARS.map((_, bar) => {
    const at = 4 * (Math.floor(height * 0.9) * width + Math.floor(((bar + 0.5) * width) / 8));
    return [...data.subarray(at, at + 3)];
  });
}

/** Its usual bars are at three quarters of white. Anything else is given as its number. */
export function nameColours(bars: number[][]): string[] {
  const name = (level: number) => (level < 8 ? 0 : Math.abs(level - 191) < 8 ? 1 : `(${level})`);
  return bars.map((colour) => colour.map(name).join(''));
}
