// The notation of a chip file's sequences. A step is `5ms`, or `ADDRESS=VALUE` with two digits for
// each byte. `/MASK` may follow, and `,le` or `,be` if the value spans several registers.
import { hex } from '../../base/numbers';
import { formatLocation, parseLocation } from '../../model/location';
import type { Step } from '../../model/sequence-step';
import { inLines } from './generated-facts';

export interface NamedSequence {
  name: string;
  steps: Step[];
}

const STEP = String.raw`(?:(\d{1,7}(?:\.\d{1,6})?)ms|((?:\w+:)?0x[\da-f]{1,8})=0x((?:[\da-f]{2}){1,8})(?:/(0x[\da-f]{1,16}))?(?:,([bl])e)?)`;
export const STEP_LINE = new RegExp(`^${STEP}(?: ${STEP})*$`);

function formatStep(step: Step): string[] {
  if (step.kind === 'gap') return [];
  if (step.kind === 'delay') return [`${Number(step.ms.toFixed(6))}ms`];
  const { address, value, size, mask, spread } = step;
  const more =
    (mask === undefined ? '' : `/${hex(mask, size)}`) + (spread ? `,${spread[0]!}e` : '');
  return [`${formatLocation(address)}=${hex(value, size)}${more}`];
}

export function formatSteps(steps: readonly Step[]): string[] {
  return inLines(steps.flatMap(formatStep).join(' '));
}

export function parseSteps(lines: readonly string[]): Step[] {
  return Array.from(
    lines.join(' ').matchAll(new RegExp(STEP, 'g')),
    ([, ms, address, digits, mask, order]) =>
      ms === undefined
        ? {
            kind: 'value',
            address: parseLocation(address!),
            value: BigInt(`0x${digits!}`),
            size: digits!.length / 2,
            mask: mask === undefined ? undefined : BigInt(mask),
            spread: order === undefined ? undefined : order === 'l' ? 'little' : 'big',
          }
        : { kind: 'delay', ms: Number(ms) },
  );
}
