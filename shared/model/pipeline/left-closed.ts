import type { Pipeline, PipelineEntity } from './schema';

/** How the `error` of a video node begins if the node was not opened, since its driver acts on that. */
export const LEFT_CLOSED = 'It was left closed';

export function closedEntities({ entities }: Pipeline): PipelineEntity[] {
  return entities.filter(({ error }) => error?.startsWith(LEFT_CLOSED));
}

export function isLeftClosed(pipeline: Pipeline, node: string | undefined): boolean {
  return closedEntities(pipeline).some((entity) => entity.node === node);
}
