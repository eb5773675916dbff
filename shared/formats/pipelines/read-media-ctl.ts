// Reads the topology that `media-ctl -p` prints, as a snapshot that holds only a pipeline. Mail
// programs wrap and indent such text, so nothing here depends on where its lines break.
import { refusal } from '../../base/failure';
import { check } from '../../base/json';
import { count } from '../../base/text';
import { colorspaceFromMediaCtl } from '../../model/pipeline/colorspaces';
import {
  pipelineSchema,
  type Pad,
  type Pipeline,
  type PipelineEntity,
  type PipelineLink,
} from '../../model/pipeline/schema';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import type { Content } from '../reading/imported';
import { chooseNamed } from '../reading/sections';

/** The largest topology seen, of Intel's IPU4, prints 120 KB. */
const LONGEST_TEXT = 1_000_000;
const MOST_PADS = 1024;
const UNKNOWN_NODE = '/dev/mediaN';

const ENTITY = /- entity \d{1,9}: ([^\n]{1,80}?) \((\d{1,4}) pads?,\s{1,40}(\d{1,5}) links?[,)]/;
const BEFORE_ENTITY = /(?=- entity \d{1,9}: )/;
const BEFORE_DEVICE = /(?=^[ \t]{0,40}Media device information)/m;
const BEFORE_PAD = /(?=\bpad\d{1,4}: )/;
const PAD = /^pad(\d+): (\S+)/;
/** Matches a pad's first format, which is that of stream 0 if the pad has streams. */
const FORMAT =
  /\[(?:stream:0 )?fmt:(\w{1,40})\/(\d{1,9})x(\d{1,9})(?:@(\d{1,9}\/\d{1,9}))?([^\]]{0,800})\]/;
const LINK = /(->|<-)\s{1,40}"([^"\n]{1,80})":(\d{1,4})\s{1,40}\[([\w, ]{0,80})\]/g;

function detail(text: string, key: string): string | undefined {
  return new RegExp(String.raw`\s${key}:(\S{1,60})`).exec(text)?.[1];
}

function padOf(text: string, flags: string): Pad {
  const pad = { isSink: /sink/i.test(flags), mustConnect: /MUST_CONNECT/.test(flags) || undefined };
  const [, code, width, height, interval, rest = ''] = FORMAT.exec(text) ?? [];
  // media-ctl prints "unknown" for every code that it has no name for, so two such may differ.
  if (code === undefined || code === 'unknown') return pad;
  const format = {
    code,
    width: Number(width),
    height: Number(height),
    // A field of "any" and a colorspace of "default" are not printed.
    field: detail(rest, 'field') ?? 'any',
    colorspace: colorspaceFromMediaCtl(detail(rest, 'colorspace') ?? 'default'),
  };
  return { ...pad, format, interval, crop: detail(rest, 'crop'), compose: detail(rest, 'compose') };
}

function linksOf(text: string, own: PipelineLink['from']): PipelineLink[] {
  return Array.from(text.matchAll(LINK), ([, arrow, entity, pad, flags]) => {
    const other = { entity: entity!, pad: Number(pad) };
    const [from, to] = arrow === '->' ? [own, other] : [other, own];
    return { from, to, isEnabled: /\bENABLED\b/.test(flags!) };
  });
}

function entityOf(text: string): { entity: PipelineEntity; links: PipelineLink[] } | undefined {
  const [, name, padCount, linkCount] = ENTITY.exec(text) ?? [];
  if (name === undefined) return undefined;
  const [head = '', ...padTexts] = text.split(BEFORE_PAD);
  const pads: Pad[] = [];
  const links: PipelineLink[] = [];
  for (const padText of padTexts.slice(0, Math.min(Number(padCount), MOST_PADS))) {
    const [, index, flags = ''] = PAD.exec(padText) ?? [];
    if (Number(index) !== pads.length) break;
    links.push(...linksOf(padText, { entity: name, pad: pads.length }));
    pads.push(padOf(padText, flags));
  }
  const isWhole = pads.length === Number(padCount) && links.length >= Number(linkCount);
  const entity: PipelineEntity = {
    name,
    node: /device node name (\/dev\/[\w/-]{1,60})/.exec(head)?.[1],
    kind: /type Node\b/.test(head) ? 'video' : 'subdev',
    error: isWhole ? undefined : 'The text lacks some of its pads or links',
    // A link that the text lacks must not be reported as switched off.
    pads: isWhole ? pads : pads.map((pad) => ({ ...pad, mustConnect: undefined })),
  };
  return { entity, links };
}

/** Adds the entities and pads that links lead to, but that an excerpt leaves out. */
function addLinkEnds(entities: Map<string, PipelineEntity>, links: PipelineLink[]): void {
  for (const { from, to } of links) {
    for (const end of [from, to].filter(({ pad }) => pad < MOST_PADS)) {
      const error = 'The text does not describe it';
      const entity = entities.get(end.entity) ?? {
        name: end.entity,
        kind: 'subdev',
        error,
        pads: [],
      };
      while (entity.pads.length <= end.pad) entity.pads.push({ isSink: end === to });
      entities.set(end.entity, entity);
    }
  }
}

function pipelineOf(text: string): Pipeline {
  const fact = (title: string): string =>
    new RegExp(String.raw`^[ \t]{0,40}${title}[ \t]{1,20}(?!version)(\S.{0,80})`, 'm')
      .exec(text)?.[1]
      ?.trim() ?? '';
  const found = text.split(BEFORE_ENTITY).flatMap((each) => entityOf(each) ?? []);
  const entities = new Map(found.map(({ entity }) => [entity.name, entity]));
  if (entities.size < found.length)
    throw refusal('The text describes an entity twice', 'Give one output of media-ctl at a time.');
  // Each link is printed at both of its ends.
  const keyOf = ({ from, to }: PipelineLink): string => JSON.stringify([from, to]);
  const links = [
    ...new Map(found.flatMap((each) => each.links).map((link) => [keyOf(link), link])).values(),
  ];
  addLinkEnds(entities, links);
  return check(pipelineSchema, {
    driver: fact('driver'),
    model: fact('model'),
    busInfo: fact('bus info'),
    entities: [...entities.values()],
    links,
  });
}

function read(text: string, findings: Findings): Content | undefined {
  if (text.length > LONGEST_TEXT) throw refusal('The output of media-ctl is longer than 1 MB');
  const devices = text
    .split(BEFORE_DEVICE)
    .filter((each) => ENTITY.test(each))
    .map(pipelineOf)
    .map((pipeline) => ({ name: pipeline.busInfo || undefined, pipeline }));
  const describe = ({ pipeline }: (typeof devices)[number]): string =>
    `${pipeline.driver}, ${count(pipeline.links.length, 'link')}`;
  const pipeline = chooseNamed(devices, 'Which media device?', describe, findings)?.pipeline;
  if (!pipeline) return undefined;
  const source = { driver: pipeline.driver || undefined, busInfo: pipeline.busInfo || undefined };
  // The media node is not printed, but media-ctl also finds a device by its bus info.
  const device = pipeline.busInfo || UNKNOWN_NODE;
  return { kind: 'snapshot', snapshot: { source, chips: [], pipeline: { ...pipeline, device } } };
}

export const MEDIA_CTL_OUTPUT: Format = {
  name: 'media-ctl output',
  matches: (text) => ENTITY.test(text),
  read,
};
