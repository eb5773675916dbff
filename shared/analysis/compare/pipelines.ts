import { closedEntities } from '../../model/pipeline/left-closed';
import type { Pipeline } from '../../model/pipeline/schema';
import { pipelineSettings } from '../pipeline/describe';
import { diffSettings, type SettingDifference } from './settings';

/**
 * One side of a pipeline comparison: a saved pipeline, or the video nodes of a live chip's card.
 */
export type PipelineSide = Pipeline | string[] | undefined;

/**
 * Compares two media pipelines. Returns undefined unless both sides have one and at least one comes
 * from a snapshot. A video node that was left closed on either side has no format to compare.
 */
export async function comparePipelines(
  a: PipelineSide,
  b: PipelineSide,
  read: (nodes: string[]) => Promise<Pipeline>,
): Promise<SettingDifference[] | undefined> {
  if (!a || !b || [a, b].every(Array.isArray)) return undefined;
  const pipelines = [Array.isArray(a) ? await read(a) : a, Array.isArray(b) ? await read(b) : b];
  const closed = pipelines.flatMap(closedEntities).map(({ name }) => name);
  const [ofA, ofB] = pipelines.map((pipeline) => pipelineSettings(pipeline, closed));
  return diffSettings(ofA!, ofB!);
}
