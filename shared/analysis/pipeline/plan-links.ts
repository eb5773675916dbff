// Works out which links to switch so that one video node can stream.
import type { Pipeline, PipelineEntity, PipelineLink } from '../../model/pipeline/schema';
import { enabledLinks, upstreamOf } from '../../model/pipeline/walk';
import { receiverOf } from '../../model/receivers/receivers';
import { entityNamed } from './describe';

/**
 * The enabled links that keep `goal` from getting frames, on a receiver that waits for every linked
 * node to stream. They are those that lead anywhere else, but for the sensor's own, which stay on.
 */
export function strayLinks(pipeline: Pipeline, goal: PipelineEntity): PipelineLink[] {
  if (!receiverOf(pipeline).waitsForAllNodes) return [];
  const path = upstreamOf(pipeline, [goal.name]);
  const isSensor = ({ kind, pads }: PipelineEntity): boolean =>
    kind === 'subdev' && !pads.some(({ isSink }) => isSink);
  return enabledLinks(pipeline).filter(
    ({ from, to }) => !path.includes(to.entity) && !isSensor(entityNamed(pipeline, from.entity)),
  );
}

/** Whether frames reach `goal` only if a program also feeds parameters to an entity on its path. */
export function needsParameters(pipeline: Pipeline, goal: PipelineEntity): boolean {
  if (!receiverOf(pipeline).waitsForAllNodes) return false;
  const path = upstreamOf(pipeline, [goal.name]);
  const isNode = (name: string): boolean =>
    pipeline.entities.some((each) => each.name === name && each.kind === 'video');
  return pipeline.links.some(({ from, to }) => isNode(from.entity) && path.includes(to.entity));
}

/** The link to enable for an entity on the path that nothing feeds, if only one can be meant. */
export function soleMissingLink(
  pipeline: Pipeline,
  goal: PipelineEntity,
): PipelineLink | undefined {
  const candidates = upstreamOf(pipeline, [goal.name]).map((name) => {
    const inputs = pipeline.links.filter(({ to }) => to.entity === name);
    const isFed = inputs.some(({ isEnabled }) => isEnabled);
    return isFed ? [] : inputs.filter(({ hasSource }) => hasSource);
  });
  return candidates.find(({ length }) => length === 1)?.[0];
}

/**
 * Returns the links to switch for `node`, each with its new state, and those to switch off first.
 * `readWith` reads the pipeline as it would be with some links switched.
 */
export function planLinks(
  node: string,
  readWith: (switched: PipelineLink[]) => Pipeline,
): { links: PipelineLink[]; pipeline: Pipeline } {
  const switched = ({ from, to }: PipelineLink, isEnabled: boolean): PipelineLink => ({
    from,
    to,
    isEnabled,
  });
  const on: PipelineLink[] = [];
  for (;;) {
    const pipeline = readWith(on);
    const goal = pipeline.entities.find((entity) => entity.node === node);
    if (!goal || needsParameters(pipeline, goal)) return { links: on, pipeline };
    const missing = soleMissingLink(pipeline, goal);
    if (missing) {
      on.push(switched(missing, true));
      continue;
    }
    const links = [...strayLinks(pipeline, goal).map((link) => switched(link, false)), ...on];
    return { links, pipeline: links.length > on.length ? readWith(links) : pipeline };
  }
}
