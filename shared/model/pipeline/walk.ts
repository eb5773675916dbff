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

/** Such as a crossbar. Its routes say which of its links a stream takes, and they are not known. */
function isRouter({ entities, links }: Pipeline, name: string): boolean {
  const isSubdev = (other: string): boolean =>
    entities.some((each) => each.name === other && each.kind === 'subdev');
  const inputs = links.filter(
    ({ from, to, isEnabled }) => isEnabled && to.entity === name && isSubdev(from.entity),
  );
  const outputs = links.filter(({ from }) => from.entity === name);
  return (
    new Set(inputs.map(({ to }) => to.pad)).size > 1 &&
    new Set(outputs.map(({ from }) => from.pad)).size > 1
  );
}

/** Without any router, and what lies beyond it. */
export function connectedUpToRouters(pipeline: Pipeline, names: readonly string[]): string[] {
  const routers = pipeline.entities
    .map(({ name }) => name)
    .filter((name) => isRouter(pipeline, name));
  const links = pipeline.links.filter(
    ({ from, to }) => !routers.includes(from.entity) && !routers.includes(to.entity),
  );
  return connectedTo({ links }, names);
}
