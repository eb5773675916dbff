import type { Pipeline, PipelineLink } from './schema';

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
