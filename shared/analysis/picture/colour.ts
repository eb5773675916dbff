import type { FrameFormat } from '../../model/picture/frame';

export type Rgb = [red: number, green: number, blue: number];

/** Red, green and blue from 0 to 255 are `luma * (Y - black)` plus these shares of Cb and Cr. */
export interface YuvMatrix {
  black: number;
  luma: number;
  redByCr: number;
  greenByCb: number;
  greenByCr: number;
  blueByCb: number;
}

export const NO_CHROMA = 128;

export function yuvMatrixOf({ isFullRange, isRec709 }: FrameFormat): YuvMatrix {
  const [red, blue] = isRec709 ? [0.2126, 0.0722] : [0.299, 0.114];
  const green = 1 - red - blue;
  const chroma = isFullRange ? 1 : 255 / 224;
  const [redByCr, blueByCb] = [2 * (1 - red) * chroma, 2 * (1 - blue) * chroma];
  return {
    black: isFullRange ? 0 : 16,
    luma: isFullRange ? 1 : 255 / 219,
    redByCr,
    greenByCb: (-blueByCb * blue) / green,
    greenByCr: (-redByCr * red) / green,
    blueByCb,
  };
}
