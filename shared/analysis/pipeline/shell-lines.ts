// Writes the media-ctl and v4l2-ctl commands that change a pipeline.
import { hex } from '../../base/numbers';
import { shellWord } from '../../formats/code/shell';
import { busCodeNumber } from '../../model/pipeline/bus-codes';
import { colorspaceForMediaCtl } from '../../model/pipeline/colorspaces';
import type { PadFormat, PadSetting, Pipeline, PipelineLink } from '../../model/pipeline/schema';
import { entityNamed } from './describe';

function mediaCtl({ device = '' }: Pipeline, option: string, argument: string): string {
  return `media-ctl -d ${shellWord(device)} ${option} ${shellWord(argument)}`;
}

function padName({ entity, pad }: PipelineLink['from']): string {
  return `"${entity}":${pad}`;
}

/** The command that gives each of `links` the state that it names. */
export function setLinksLine(pipeline: Pipeline, links: readonly PipelineLink[]): string {
  const parts = links.map(
    ({ from, to, isEnabled }) => `${padName(from)} -> ${padName(to)} [${Number(isEnabled)}]`,
  );
  return mediaCtl(pipeline, '-l', parts.join(', '));
}

/** The v4l2-ctl command that sets a sub-device's pad, and needs no media device. */
export function setPadLine(node: string, pad: number, { code, width, height }: PadFormat): string {
  const settings = `pad=${pad},width=${width},height=${height},code=${hex(busCodeNumber(code), 2)}`;
  return `v4l2-ctl -d ${shellWord(node)} --set-subdev-fmt ${shellWord(settings)}`;
}

/** `isExact` also sets a pad's colour space, which no link checks but an undo must bring back. */
export function setFormatLine(pipeline: Pipeline, setting: PadSetting, isExact = false): string {
  const { format, crop, compose } = setting;
  const { code, width, height, field, stride, colorspace } = format;
  const { kind, node = '' } = entityNamed(pipeline, setting.entity);
  if (kind === 'video') {
    const settings = [
      `width=${width},height=${height},pixelformat=${code},field=${field.replace('-', '_')}`,
      stride && `bytesperline=${stride}`,
    ];
    return `v4l2-ctl -d ${shellWord(node)} --set-fmt-video ${shellWord(settings.filter(Boolean).join())}`;
  }
  // media-ctl takes a bus code only by name, and a vendor's own code has none.
  if (code.startsWith('0x')) return setPadLine(node, setting.pad, format);
  const properties = [
    `fmt:${code}/${width}x${height} field:${field}`,
    isExact && colorspace !== 'default' && `colorspace:${colorspaceForMediaCtl(colorspace)}`,
    crop && `crop:${crop}`,
    compose && `compose:${compose}`,
  ];
  return mediaCtl(pipeline, '-V', `${padName(setting)} [${properties.filter(Boolean).join(' ')}]`);
}
