import type { Pipeline, PipelineEntity, PipelineLink } from './schema';

type Links = Pick<Pipeline, 'links'>;

function reach(start: readonly string[], next: (name: string) => string[]): string[] {
  const found = new Set(start);
  // A set's loop also visits what is added to it.
  for (const name of found) for (const other of next(name)) found.add(other);
  return [...found];
}

export function enabledLinks({ links }: Links): PipelineLink[] {
  return links.filter(({ isEnabled }) => isEnabled);
}

/** These entities, and all that send them data. */
export function upstreamOf(pipeline: Links, names: readonly string[]): string[] {
  const links = enabledLinks(pipeline);
  return reach(names, (name) =>
    links.flatMap(({ from, to }) => (to.entity === name ? from.entity : [])),
  );
}

/** All that the kernel checks when one of these starts, which is the side branches too. */
export function connectedTo(pipeline: Links, names: readonly string[]): string[] {
  const ends = enabledLinks(pipeline).map(({ from, to }) => [from.entity, to.entity]);
  return reach(names, (name) => ends.filter((pair) => pair.includes(name)).flat());
}

/** The sink pads that take pictures from a sub-device, or could. A node gives parameters or memory. */
function pictureInputs({ entities, links }: Pipeline, { name, pads }: PipelineEntity): number[] {
  const isNode = (other: string): boolean =>
    entities.some((each) => each.name === other && each.kind === 'video');
  const isFromNode = (pad: number): boolean =>
    links.some(({ from, to }) => to.entity === name && to.pad === pad && isNode(from.entity));
  return pads.flatMap(({ isSink }, pad) => (isSink && !isFromNode(pad) ? pad : []));
}

/** Such as a crossbar. Its routes say which of its pads a stream takes, and they are not known. */
export function isRouter(pipeline: Pipeline, entity: PipelineEntity): boolean {
  const outputs = entity.pads.filter(({ isSink }) => !isSink);
  return outputs.length > 1 && pictureInputs(pipeline, entity).length > 1;
}

/** What a stream to these surely takes along. Through a router, that is its only input, if it has but one. */
export function surelyConnectedTo(pipeline: Pipeline, names: readonly string[]): string[] {
  const path = upstreamOf(pipeline, names);
  let links = enabledLinks(pipeline);
  for (const router of pipeline.entities.filter((each) => isRouter(pipeline, each))) {
    const pads = pictureInputs(pipeline, router);
    const inputs = links.filter(({ to }) => to.entity === router.name && pads.includes(to.pad));
    const isSure = (link: PipelineLink): boolean => {
      const { from, to } = link;
      if (from.entity === router.name) return inputs.length === 1 && path.includes(to.entity);
      return to.entity !== router.name || (inputs.length === 1 && inputs[0] === link);
    };
    links = links.filter(isSure);
  }
  return connectedTo({ links }, names);
}
