import { measure } from '@shared/analysis/picture/measure';
import { strideMisfit, valueMisfit } from '@shared/analysis/picture/misfit';
import { rasterOf } from '@shared/analysis/picture/raster';
import { FailureError } from '@shared/base/failure';
import type { Frame, Measuring } from '@shared/model/picture/frame';
import { withoutJpeg } from './decode-jpeg';

/** Measures a frame. Throws if it does not fit its format, as the figures would be false. */
export function measureFrame(
  frame: Frame,
  { region, overrides }: Measuring,
): ReturnType<typeof measure> {
  const raster = rasterOf(withoutJpeg(frame), overrides);
  const measured = measure(raster, region);
  const misfit = strideMisfit(raster.format) ?? (measured && valueMisfit(raster.format, measured));
  if (misfit) throw new FailureError(misfit);
  return measured;
}

export function channelMeans(
  frame: Frame,
  measuring: Measuring,
): Record<string, number> | undefined {
  const measured = measureFrame(frame, measuring);
  return measured && Object.fromEntries(measured.channels.map(({ name, mean }) => [name, mean]));
}
