// The part of `pipeline --fix` that plans and sets the links and formats, and reports them.
import { changeRows } from '@shared/analysis/pipeline/describe';
import { setFormatLine, setLinksLine } from '@shared/analysis/pipeline/shell-lines';
import type { Failure } from '@shared/base/failure';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import {
  describeSizeRange,
  type FormatChange,
  type FormatChoices,
  type FrameSize,
} from '@shared/model/pipeline/set-up';
import { formatTable, tell } from '../terminal/output';
import type { Session } from './session';

export interface FixOptions {
  code?: string;
  size?: FrameSize;
  pixelFormat?: string;
  dryRun?: boolean;
}

export interface Fixed {
  links: PipelineLink[];
  changes: FormatChange[];
  choices: FormatChoices;
  /** The pipeline after the changes. In a dry run it is what the drivers' trials predict. */
  pipeline: Pipeline;
  /** The shell commands that bring back the earlier links and formats. */
  undo: string[];
  failure?: Failure;
}

export async function fixFormats(
  { engine, interruption }: Session,
  node: string,
  { code, size, pixelFormat: fourcc, dryRun }: FixOptions,
): Promise<Fixed> {
  const { links, changes, choices, predicted } = await engine.call('planFormats', {
    node,
    code,
    size,
    fourcc,
  });
  if (dryRun === true || links.length + changes.length === 0)
    return { links, changes, choices, pipeline: predicted, undo: [] };
  await engine.call('allowWrites', { allowed: true });
  // After a signal, still report what was changed.
  interruption.handleWith();
  const made = await engine.call('setFormats', { node, links, settings: changes });
  const undo = made.undo.settings.map((each) => setFormatLine(predicted, each, true));
  if (made.undo.links.length > 0) undo.push(setLinksLine(predicted, made.undo.links));
  return { ...made, choices, undo };
}

export function changeTable(fixed: Fixed, isDryRun: boolean): string {
  const rows = changeRows(fixed, fixed.pipeline);
  if (rows.length === 0) return isDryRun ? 'No format would be set.' : 'No format was set.';
  return formatTable([['PAD', 'BEFORE', isDryRun ? 'WOULD BE' : 'ACCEPTED'], ...rows]);
}

export function tellChoices({ source, codes, sizes, fourccs }: FormatChoices): void {
  const lists = {
    [`--code for ${source}`]: codes,
    [`--size for ${source}`]: sizes.map(describeSizeRange),
    '--pixel-format': fourccs,
  };
  for (const [option, list] of Object.entries(lists))
    if (list.length > 0) tell(`${option}: ${list.join(', ')}`);
}
