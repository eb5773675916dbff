import type { Pipeline } from '../../model/pipeline/schema';
import { pipelineSettings } from '../pipeline/describe';
import { diffSettings, type SettingDifference } from './settings';

/** A snapshot's pipeline, or the video nodes of a live chip's card. */
export type PipelineSide = Pipeline | string[] | undefined;

/** Undefined unless a snapshot has a pipeline, and the other side has one too. */
export async function comparePipelines(
  a: PipelineSide,
  b: PipelineSide,
  read: (nodes: string[]) => Promise<Pipeline>,
): Promise<SettingDifference[] | undefined> {
  if (!a || !b || [a, b].every(Array.isArray)) return undefined;
  const settingsOf = async (side: Pipeline | string[]): Promise<Record<string, string>> =>
    pipelineSettings(Array.isArray(side) ? await read(side) : side);
  return diffSettings(await settingsOf(a), await settingsOf(b));
}
