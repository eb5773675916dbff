import type {
  Pad,
  PadFormat,
  Pipeline,
  PipelineEntity,
  PipelineLink,
} from '../../model/pipeline/schema';
import type { FormatChange } from '../../model/pipeline/set-up';

export function describePadFormat({ code, width, height, field }: PadFormat): string {
  return `${code.trim()} ${width}x${height}${field === 'none' ? '' : ` ${field}`}`;
}

/** Lists a pad's stride, crop, compose and frame interval: what `describePadFormat` leaves out. */
export function padDetails({ format, crop, compose, interval }: Pad): string[] {
  const details = {
    stride: format?.stride,
    crop,
    compose,
    interval: interval && `${interval} s`,
  };
  return Object.entries(details).flatMap(([name, value]) => (value ? `${name} ${value}` : []));
}

export function describeLink({ from, to }: PipelineLink): string {
  return `${from.entity}:${from.pad} → ${to.entity}:${to.pad}`;
}

/** Names a pad as `Sensor A:0`, or by its path if it is a video node's. */
function describePad({ entities }: Pipeline, { entity, pad }: PipelineLink['from']): string {
  const { kind, node } = entities.find(({ name }) => name === entity) ?? {};
  return kind === 'video' && node !== undefined ? node : `${entity}:${pad}`;
}

/** Says what a driver made of a format, and what was asked for if that differs. */
function describeAccepted({ format, accepted }: FormatChange): string {
  const [asked, taken] = [format, accepted].map(describePadFormat);
  return asked === taken ? taken! : `${taken!}, not ${asked!} as asked`;
}

/** Lists each switched link and each changed format as its name, its earlier state and its new one. */
export function changeRows(
  { links, changes }: { links: PipelineLink[]; changes: FormatChange[] },
  pipeline: Pipeline,
): [name: string, before: string, after: string][] {
  const state = (isEnabled: boolean): string => (isEnabled ? 'on' : 'off');
  return [
    ...links.map((link): [string, string, string] => [
      describeLink(link),
      state(!link.isEnabled),
      state(link.isEnabled),
    ]),
    ...changes.map((change): [string, string, string] => [
      describePad(pipeline, change),
      describePadFormat(change.before),
      describeAccepted(change),
    ]),
  ];
}

export function entityNamed({ entities }: Pipeline, name: string): PipelineEntity {
  return entities.find((each) => each.name === name)!;
}

export function padAt(
  { entities }: Pipeline,
  { entity, pad }: PipelineLink['from'],
): Pad | undefined {
  return entities.find(({ name }) => name === entity)?.pads[pad];
}

/**
 * Returns a function that strips the I2C bus number from an entity's name, since bus numbers differ
 * between boards. The number is kept if the name would be ambiguous without it.
 */
function withoutBusNumbers({ entities }: Pipeline): (name: string) => string {
  const cut = (name: string): string => name.replace(/ \d+-(?=[\da-f]{4}$)/, ' ');
  return (name) => {
    const alike = entities.filter((other) => cut(other.name) === cut(name));
    return alike.length > 1 ? name : cut(name);
  };
}

/**
 * Flattens a pipeline's driver, pad formats and link states to named settings, for comparing
 * boards. The formats of the entities named in `leftOut` are omitted.
 */
export function pipelineSettings(pipeline: Pipeline, leftOut: string[]): Record<string, string> {
  const nameOf = withoutBusNumbers(pipeline);
  const compared = pipeline.entities.filter(({ name }) => !leftOut.includes(name));
  const ofPads = compared.flatMap(({ name, pads }) =>
    pads.flatMap((pad, index) => {
      const { format } = pad;
      const parts = format && [describePadFormat(format), format.colorspace, ...padDetails(pad)];
      return parts ? [[`${nameOf(name)}:${index}`, parts.join(', ')] as const] : [];
    }),
  );
  const ofLinks = pipeline.links.map(({ from, to, isEnabled }) => {
    const renamed = {
      from: { ...from, entity: nameOf(from.entity) },
      to: { ...to, entity: nameOf(to.entity) },
      isEnabled,
    };
    return [describeLink(renamed), isEnabled ? 'on' : 'off'] as const;
  });
  return Object.fromEntries([['driver', pipeline.driver], ...ofPads, ...ofLinks]);
}
