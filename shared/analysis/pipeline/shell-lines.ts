// Writes the media-ctl and v4l2-ctl commands that change a pipeline.
import { shellWord } from '../../formats/code/shell';
import type { PadSetting, Pipeline, PipelineLink } from '../../model/pipeline/schema';
import { entityNamed } from './describe';

function mediaCtl({ device = '' }: Pipeline, option: string, argument: string): string {
  return `media-ctl -d ${shellWord(device)} ${option} ${shellWord(argument)}`;
}

function padName({ entity, pad }: PipelineLink['from']): string {
  return `"${entity}":${pad}`;
}

export function enableLinkLine(pipeline: Pipeline, { from, to }: PipelineLink): string {
  return mediaCtl(pipeline, '-l', `${padName(from)} -> ${padName(to)} [1]`);
}

export function setFormatLine(pipeline: Pipeline, setting: PadSetting): string {
  const { format, crop, compose } = setting;
  const { code, width, height, field, stride } = format;
  const { kind, node = '' } = entityNamed(pipeline, setting.entity);
  if (kind === 'video') {
    const settings = [
      `width=${width},height=${height},pixelformat=${code},field=${field.replace('-', '_')}`,
      stride && `bytesperline=${stride}`,
    ];
    return `v4l2-ctl -d ${shellWord(node)} --set-fmt-video ${shellWord(settings.filter(Boolean).join())}`;
  }
  const properties = [
    `fmt:${code}/${width}x${height} field:${field}`,
    crop && `crop:${crop}`,
    compose && `compose:${compose}`,
  ];
  return mediaCtl(pipeline, '-V', `${padName(setting)} [${properties.filter(Boolean).join(' ')}]`);
}
