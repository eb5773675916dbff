import { addressOf, pageOf } from '../../model/location';
import type { Step, StepList } from '../../model/sequence-step';
import { readValues } from '../read-values';
import type { Answers } from '../reading/imported';

function outlineStep(step: Step): string {
  if (step.kind === 'delay') return `${step.ms}ms`;
  const page = pageOf(step.address);
  const address = `${page === undefined ? '' : `${page}:`}${addressOf(step.address).toString(16)}`;
  if (step.kind === 'gap') return `${address}!${step.problem.errno ?? ''}`;
  const mask = step.mask === undefined ? '' : `&${step.mask.toString(16)}`;
  const chip = step.busAddress === undefined ? '' : `@${step.busAddress.toString(16)}`;
  return `${address}=${step.value.toString(16)}${mask}${chip}`;
}

/**
 * Summarises steps for a test, such as `12=80 10ms 13=4&4 14!EIO`: a write of 0x80 to register
 * 0x12, a delay, a masked write and a failed read.
 */
export function outline(steps: readonly Step[]): string {
  return steps.map(outlineStep).join(' ');
}

export function listOf(text: string, answers?: Answers, hints?: Answers): StepList {
  const { content } = readValues(text, answers, hints);
  if (!content || content.kind === 'snapshot') throw new Error('The text gave no steps');
  return content;
}

export function stepsIn(text: string, answers?: Answers): string {
  return outline(listOf(text, answers).steps);
}

export function reasonsIn(text: string, answers?: Answers): string[] {
  return readValues(text, answers).ignored.map(
    ({ line, reason, suggestion }) => `${line}: ${reason}${suggestion ? ` (${suggestion})` : ''}`,
  );
}
