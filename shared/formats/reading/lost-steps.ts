import type { IgnoredLine } from '../text/ignored-line';

/** How a write or a delay begins in each kind of script. */
const LOOKS_LIKE_A_STEP =
  /\b(i2cset|i2ctransfer|v4l2-dbg|u?sleep)\b|^(reg|bitfield|delay|load)\b|^[0-9a-f]{2} \w+ \w+|^0x/i;

/** Reasons for leaving out a line that was understood. Any other counts as a doubt. */
const UNDERSTOOD =
  /^(it is for |it only |it follows only |it is commented out|it stands after the end|its section has no writes|the script has ended)/;

/** Lines that were probably meant as steps. Without them, a sequence is not what its author wrote. */
export function countLostSteps(ignored: readonly IgnoredLine[]): number {
  return ignored.filter(
    ({ text, reason }) => LOOKS_LIKE_A_STEP.test(text) && !UNDERSTOOD.test(reason),
  ).length;
}
