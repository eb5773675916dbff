import { grouped } from '../base/text';
import type { RegisterBlock } from './register-block';

export interface Tally {
  read: number;
  failed: number;
  skipped: number;
  untried: number;
}

export function tally(blocks: readonly RegisterBlock[]): Tally {
  const total: Tally = { read: 0, failed: 0, skipped: 0, untried: 0 };
  for (const block of blocks) {
    if (block.problems.length === 0) {
      total.read += block.outcomes.length;
      continue;
    }
    for (const outcome of block.outcomes) {
      const problem = outcome === 0 ? undefined : block.problems[outcome - 1];
      if (!problem) total.read++;
      else if (problem.untried) total.untried++;
      else if (problem.skipped) total.skipped++;
      else total.failed++;
    }
  }
  return total;
}

export function describeTally({ read, failed, skipped, untried }: Tally): string {
  return Object.entries({ read, failed, skipped, 'not tried': untried })
    .filter(([state, amount]) => amount > 0 || state === 'read')
    .map(([state, amount]) => `${grouped(amount)} ${state}`)
    .join(', ');
}
