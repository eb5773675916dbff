import type { Failure } from '../base/failure';
import type { Power } from './chip';

const POWERED_DOWN: Failure = {
  cause: 'The chip is powered down: its driver has runtime-suspended it',
  cure: 'Start streaming, or keep the chip powered.',
  fix: 'keepPowered',
};

function unheld({ by }: Power): Failure {
  const cause =
    "A receiver's registers are read only while Regscope holds it on, since a read without its clock can hang the board";
  return by
    ? { cause, cure: 'Hold it on with a stream.', fix: 'holdWithStream', refused: true }
    : { cause, cure: 'Keep it powered, or start its stream.', fix: 'keepPowered', refused: true };
}

/**
 * Returns why a chip in this power state will not respond, or undefined if it should. `summary` is
 * a short label for lists.
 */
export function powerProblem(power?: Power): { failure: Failure; summary: string } | undefined {
  if (power?.fault) return { failure: power.fault, summary: 'Power failed' };
  if (power?.isUnheld) return { failure: unheld(power), summary: 'Not held on' };
  return power?.status === 'suspended' && !power.answersAsleep
    ? { failure: POWERED_DOWN, summary: 'Powered down' }
    : undefined;
}
