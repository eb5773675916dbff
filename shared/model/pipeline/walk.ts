import { receiverOf } from '../receivers/receivers';
import type { Pipeline, PipelineEntity, PipelineLink } from './schema';

type Links = Pick<Pipeline, 'links'>;

function reach(start: readonly string[], next: (name: string) => string[]): string[] {
  const found = new Set(start);
  // Breadth-first search: iterating over a Set also visits the items added during the loop.
  for (const name of found) for (const other of next(name)) found.add(other);
  return [...found];
}

/** Returns a test for the link that joins the same two pads as `link`. */
export function isSameLink(link: PipelineLink): (other: PipelineLink) => boolean {
  return (other) =>
    (['from', 'to'] as const).every(
      (end) => other[end].entity === link[end].entity && other[end].pad === link[end].pad,
    );
}

export function enabledLinks({ links }: Links): PipelineLink[] {
  return links.filter(({ isEnabled }) => isEnabled);
}

/** Returns the named entities, and all entities that feed them through enabled links. */
export function upstreamOf(pipeline: Links, names: readonly string[]): string[] {
  const links = enabledLinks(pipeline);
  return reach(names, (name) =>
    links.flatMap(({ from, to }) => (to.entity === name ? from.entity : [])),
  );
}

/** Returns the names of all entities, each after those that feed it through enabled links. */
export function inStreamOrder(pipeline: Pipeline): string[] {
  return pipeline.entities
    .map(({ name }) => ({ name, depth: upstreamOf(pipeline, [name]).length }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ name }) => name);
}

/**
 * Returns every entity joined to the named ones by enabled links, side branches included. The
 * kernel validates all of these when a stream starts.
 */
export function connectedTo(pipeline: Links, names: readonly string[]): string[] {
  const ends = enabledLinks(pipeline).map(({ from, to }) => [from.entity, to.entity]);
  return reach(names, (name) => ends.filter((pair) => pair.includes(name)).flat());
}

/**
 * Returns an entity's sink pads that can receive images from a sub-device. Pads linked from a video
 * node are left out, since they carry parameters or images from memory.
 */
function pictureInputs({ entities, links }: Pipeline, { name, pads }: PipelineEntity): number[] {
  const isNode = (other: string): boolean =>
    entities.some((each) => each.name === other && each.kind === 'video');
  const isFromNode = (pad: number): boolean =>
    links.some(({ from, to }) => to.entity === name && to.pad === pad && isNode(from.entity));
  return pads.flatMap(({ isSink }, pad) => (isSink && !isFromNode(pad) ? pad : []));
}

/**
 * Whether an entity has several image inputs and several outputs, as a crossbar does. Regscope does
 * not know its routing table, and so cannot tell which pads a stream uses.
 */
export function isRouter(pipeline: Pipeline, entity: PipelineEntity): boolean {
  if (entity.name === receiverOf(pipeline).fixedChannels) return false;
  const outputs = entity.pads.filter(({ isSink }) => !isSink);
  return outputs.length > 1 && pictureInputs(pipeline, entity).length > 1;
}

/**
 * Like `connectedTo`, but returns only the entities that are certain to be part of the stream. A
 * router, such as a crossbar, is followed only if exactly one of its inputs is enabled.
 */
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
