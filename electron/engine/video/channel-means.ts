import { measure } from '@shared/analysis/picture/measure';
import { strideMisfit, valueMisfit } from '@shared/analysis/picture/misfit';
import { rasterOf } from '@shared/analysis/picture/raster';
import { FailureError } from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { Frame } from '@shared/model/picture/frame';
import { withoutJpeg } from './decode-jpeg';

/** Measures each channel's mean. Throws if the frame does not fit its format, as they would be false. */
export function channelMeans(
  frame: Frame,
  { region, overrides }: Pick<PayloadOf<EngineCalls['sweep']>, 'region' | 'overrides'>,
): Record<string, number> | undefined {
  const raster = rasterOf(withoutJpeg(frame), overrides);
  const measured = measure(raster, region);
  const misfit = strideMisfit(raster.format) ?? (measured && valueMisfit(raster.format, measured));
  if (misfit) throw new FailureError(misfit);
  return measured && Object.fromEntries(measured.channels.map(({ name, mean }) => [name, mean]));
}
