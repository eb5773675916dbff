import { encodePng } from '@shared/analysis/picture/png';
import { frameSpacing, guessRawFormat, rawFileName } from '@shared/analysis/picture/raw-file';
import { attemptAsync } from '@shared/base/failure';
import type { RawFile } from '@shared/contract/window';
import type { Frame } from '@shared/model/picture/frame';
import { saveFile } from '../../platform/output';
import { showSideTab } from '../../state/navigation';
import { stopStream } from '../../state/stream';
import { forgetPicture, wholeFrame } from './follow-stream';
import { show, unpack, analyseFrame } from './shown-frame';
import { usePicture, type OpenRawFile } from './store';

export function framesIn({ data, format }: OpenRawFile): number {
  return Math.max(Math.floor(data.length / (frameSpacing(format) ?? Infinity)), 1);
}

export async function showRawFile(wanted: OpenRawFile): Promise<void> {
  const file = { ...wanted, index: Math.min(wanted.index, framesIn(wanted) - 1) };
  const { format, index } = file;
  const spacing = frameSpacing(format) ?? file.data.length;
  usePicture.setState({ file });
  const data = file.data.subarray(index * spacing, (index + 1) * spacing);
  const taken = await attemptAsync(() => unpack({ format, data, shrink: 1 }));
  if (usePicture.getState().file !== file) return;
  if (taken.ok) show(analyseFrame(taken.value));
  else show(undefined, taken.failure);
}

export function receiveRawFile(file: RawFile): void {
  stopStream();
  forgetPicture();
  showSideTab('picture');
  void showRawFile({ ...file, ...guessRawFormat(file.name, file.data), index: 0 });
}

export async function saveRaw(): Promise<void> {
  const { format, data } = await wholeFrame();
  await saveFile(rawFileName(format), 'raw', data);
}

/**
 * Encodes the frame as a PNG, with the display's gains and the user's format overrides, but without
 * the clipping marks or the region's outline.
 */
export async function pngOf(frame: Frame): Promise<Uint8Array> {
  const { raster, gains } = analyseFrame(await unpack(frame));
  return encodePng(raster, { gains });
}

export async function savePng(): Promise<void> {
  await saveFile('frame', 'png', await pngOf(await wholeFrame()));
}
