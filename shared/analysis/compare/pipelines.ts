import { closedEntities } from '../../model/pipeline/left-closed';
import type { Pipeline } from '../../model/pipeline/schema';
import { pipelineSettings } from '../pipeline/describe';
import { diffSettings, type SettingDifference } from './settings';

/**
 * One side of a pipeline comparison: a saved pipeline, or the video nodes of a live chip's card.
 */
export type PipelineSide = Pipeline | string[] | undefined;

export interface PipelineComparison {
  differences: SettingDifference[];
  /** The video nodes whose formats are not compared, since they were left closed on either side. */
  closedNodes: string[];
}

/**
 * Compares two media pipelines. Returns undefined unless both sides have one and at least one comes
 * from a snapshot.
 */
export async function comparePipelines(
  a: PipelineSide,
  b: PipelineSide,
  read: (nodes: string[]) => Promise<Pipeline>,
): Promise<PipelineComparison | undefined> {
  if (!a || !b || [a, b].every(Array.isArray)) return undefined;
  const pipelines = [Array.isArray(a) ? await read(a) : a, Array.isArray(b) ? await read(b) : b];
  const closed = pipelines.flatMap(closedEntities);
  const names = closed.map(({ name }) => name);
  const [ofA, ofB] = pipelines.map((pipeline) => pipelineSettings(pipeline, names));
  const closedNodes = [...new Set(closed.map(({ node, name }) => node ?? name))];
  return { differences: diffSettings(ofA!, ofB!), closedNodes };
}
