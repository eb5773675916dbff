// The part of `pipeline --fix` that plans and sets the links and formats, and reports them.
import { changeRows } from '@shared/analysis/pipeline/describe';
import { setFormatLine, setLinksLine } from '@shared/analysis/pipeline/shell-lines';
import { attemptAsync, FailureError, type Failure } from '@shared/base/failure';
import { formatTable } from '@shared/base/plain-text';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import {
  describeSizeRange,
  type FormatChange,
  type FormatChoices,
  type FrameSize,
  type PipelineSettings,
} from '@shared/model/pipeline/set-up';
import { tell } from '../terminal/output';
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

function shellLines(pipeline: Pipeline, { links, settings }: PipelineSettings): string[] {
  const lines = settings.map((each) => setFormatLine(pipeline, each, true));
  return links.length > 0 ? [...lines, setLinksLine(pipeline, links)] : lines;
}

export async function fixFormats(
  { engine, interruption }: Session,
  node: string,
  { code, size, pixelFormat: fourcc, dryRun }: FixOptions,
): Promise<Fixed> {
  const plan = await engine.call('planFormats', { node, code, size, fourcc });
  const { links, changes, choices, predicted } = plan;
  if (dryRun === true || links.length + changes.length === 0)
    return { links, changes, choices, pipeline: predicted, undo: [] };
  await engine.call('allowWrites', { allowed: true });
  // After a signal, still report what was changed.
  interruption.handleWith();
  const made = await attemptAsync(() =>
    engine.call('setFormats', { node, links, settings: changes }),
  );
  if (made.ok) return { ...made.value, choices, undo: shellLines(predicted, made.value.undo) };
  if (!made.failure.refused) {
    tell('some links and formats may have been set');
    tellUndo(shellLines(predicted, plan.undo));
  }
  throw new FailureError(made.failure);
}

export function tellUndo(lines: string[]): void {
  if (lines.length > 0) tell(`to put them back, run:\n  ${lines.join('\n  ')}`);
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
