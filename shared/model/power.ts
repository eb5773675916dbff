import type { Failure } from '../base/failure';
import type { Power } from './chip';

const POWERED_DOWN: Failure = {
  cause: 'The chip is powered down: its driver has runtime-suspended it',
  cure: 'Start streaming, or keep the chip powered.',
  fix: 'keepPowered',
};

function unheld({ by, status }: Power): Failure {
  const cause =
    "A receiver's registers are read only while Regscope keeps it powered, since a read without its clock can hang the board";
  if (status === 'unknown')
    return { cause, cure: 'That needs a kernel with CONFIG_PM.', refused: true };
  const doubt = 'A stream counts only if it is sure to pass this receiver.';
  return by
    ? { cause, cure: `Hold it on with a stream. ${doubt}`, fix: 'holdWithStream', refused: true }
    : { cause, cure: `Keep it powered. ${doubt}`, fix: 'keepPowered', refused: true };
}

/**
 * Returns why a chip in this power state will not respond, or undefined if it should. `summary` is
 * a short label for lists.
 */
export function powerProblem(power?: Power): { failure: Failure; summary: string } | undefined {
  if (power?.fault) return { failure: power.fault, summary: 'Power failed' };
  if (power?.isUnheld) return { failure: unheld(power), summary: 'Not kept powered' };
  return power?.status === 'suspended' && !power.answersAsleep
    ? { failure: POWERED_DOWN, summary: 'Powered down' }
    : undefined;
}
