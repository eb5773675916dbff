// The options that say how a frame's bytes are read, and which part of it is measured.
import { Option, type Command } from 'commander';
import { refusal } from '@shared/base/failure';
import { MAX_FRAME_BYTES, MAX_FRAME_SIDE, MAX_SHIFT } from '@shared/base/limits';
import type { FrameFormat, Overrides, Region } from '@shared/model/picture/frame';
import { BAYER_ORDERS, type BayerOrder } from '@shared/model/picture/layouts';
import { integerOption, optionParser } from './options';

export interface PictureOptions {
  bayerOrder?: BayerOrder;
  shift?: number;
  swapBytes?: boolean;
  stride?: number;
  compact?: boolean;
  region?: Region;
}

function parseShift(text: string): number {
  if (/^-?\d$/.test(text) && Math.abs(Number(text)) <= MAX_SHIFT) return Number(text);
  throw refusal(`Give a number from -${MAX_SHIFT} to ${MAX_SHIFT}`);
}

function parseRegion(text: string): Region {
  const numbers = /^(\d+),(\d+),([1-9]\d*)x([1-9]\d*)$/.exec(text)?.slice(1).map(Number);
  if (!numbers || numbers.some((number) => number > MAX_FRAME_SIDE))
    throw refusal('Give LEFT,TOP,WIDTHxHEIGHT, as in 100,80,64x48');
  const [left, top, width, height] = numbers as [number, number, number, number];
  return { left, top, width, height };
}

export function requireRegionInFrame({ region }: PictureOptions, frame: FrameFormat): void {
  if (!region) return;
  if (region.left + region.width > frame.width || region.top + region.height > frame.height)
    throw refusal(`The region does not lie within the frame of ${frame.width}x${frame.height}`);
}

export function overridesOf(options: PictureOptions): Overrides {
  const { bayerOrder, shift, swapBytes, stride, compact } = options;
  return { order: bayerOrder, shift, swapsBytes: swapBytes, stride, isCompact: compact };
}

export function addPictureOptions(command: Command): Command {
  return command
    .option(
      '--region <left,top,WxH>',
      'take the means of only this part of the frame',
      optionParser(parseRegion),
    )
    .addOption(
      new Option('--bayer-order <order>', "override the driver's Bayer order").choices(
        BAYER_ORDERS,
      ),
    )
    .option(
      '--shift <bits>',
      'pixel values are shifted left by this many bits; may be negative',
      optionParser(parseShift),
    )
    .option('--compact', 'raw pixels follow each other with no padding bits')
    .option('--swap-bytes', 'swap the byte order of each pixel')
    .option(
      '--stride <bytes>',
      "override the driver's bytes per line",
      integerOption(1, MAX_FRAME_BYTES),
    );
}
