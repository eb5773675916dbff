// The frame on screen, and what is computed from it: its raster, statistics and display gains.
import type { Rgb } from '@shared/analysis/picture/colour';
import { brightening, measure, whiteBalance, type Measure } from '@shared/analysis/picture/measure';
import { strideMisfit, valueMisfit } from '@shared/analysis/picture/misfit';
import { decodedFrame, layoutToShow, rasterOf, type Raster } from '@shared/analysis/picture/raster';
import { attemptAsync, FailureError, type Failure } from '@shared/base/failure';
import { once } from '@shared/base/once';
import type { Frame, Overrides } from '@shared/model/picture/frame';
import { hasSpareBits } from '@shared/model/picture/layouts';
import { createStore } from '../../platform/store';
import { usePicture, type Taken } from './store';

export interface Shown extends Taken {
  raster: Raster;
  /**
   * Statistics of the marked region, or else the whole frame. Computed on first use, since most
   * frames never need them.
   */
  measured: () => Measure | undefined;
  gains?: Rgb;
}

/** The frame on screen. This store changes with every frame. */
export const useShown = createStore<{ shown?: Shown; failure?: Failure }>({}, { isFast: true });

async function decodeJpeg({ data, isDamaged }: Frame): Promise<Frame> {
  const blob = new Blob([data as Uint8Array<ArrayBuffer>]);
  const bitmap = await attemptAsync(() =>
    createImageBitmap(blob, { colorSpaceConversion: 'none' }),
  );
  if (!bitmap.ok) throw new FailureError({ cause: 'The frame is not a complete JPEG image' });
  const { width, height } = bitmap.value;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  })!;
  context.drawImage(bitmap.value, 0, 0);
  bitmap.value.close();
  return {
    ...decodedFrame(context.getImageData(0, 0, width, height).data, width, height),
    isDamaged,
  };
}

export async function unpack(original: Frame): Promise<Taken> {
  const frame =
    layoutToShow(original.format).kind === 'jpeg' ? await decodeJpeg(original) : original;
  return { original, frame, takenAt: Date.now() };
}

/**
 * The RGB gains for automatic gain and white balance, or undefined if both are off. They follow the
 * marked region if there is one, so the user can balance on something grey.
 */
function gainsFor(raster: Raster, getMeasured: Shown['measured']): Rgb | undefined {
  const { hasAutomaticGain, hasAutomaticBalance } = usePicture.getState();
  const measured = (hasAutomaticGain || hasAutomaticBalance) && getMeasured();
  if (!measured) return undefined;
  const gain = hasAutomaticGain ? brightening(measured) : 1;
  const balance: Rgb = hasAutomaticBalance ? whiteBalance(raster, measured) : [1, 1, 1];
  return balance.map((each) => each * gain) as Rgb;
}

/**
 * Interprets a frame's bytes with the user's format overrides (Bayer order, stride and so on). A
 * decoded JPEG ignores the overrides, since they describe the device's raw bytes.
 */
export function rasterWith({ frame, original }: Taken, overrides: Overrides): Raster {
  return rasterOf(frame, frame === original ? overrides : {});
}

export function analyseFrame(taken: Taken): Shown {
  const { overrides, region } = usePicture.getState();
  const raster = rasterWith(taken, overrides);
  const measured = once(() => measure(raster, region));
  return { ...taken, raster, measured, gains: gainsFor(raster, measured) };
}

/** Why the frame's bytes do not fit the format in which they are read, if they do not. */
export function misfitOf({ raster: { format }, measured }: Shown): Failure | undefined {
  const ofValues = hasSpareBits(layoutToShow(format)) ? measured() : undefined;
  return strideMisfit(format) ?? (ofValues && valueMisfit(format, ofValues));
}

export function show(shown: Shown | undefined, failure?: Failure): void {
  useShown.setState({ shown, failure });
  const facts = { hasFrame: shown !== undefined, isBayer: shown?.raster.colours === 'bayer' };
  const { hasFrame, isBayer } = usePicture.getState();
  if (facts.hasFrame !== hasFrame || facts.isBayer !== isBayer) usePicture.setState(facts);
}
