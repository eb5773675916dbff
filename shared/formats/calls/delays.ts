import { quote } from '../../base/text';
import type { DelayStep } from '../../model/sequence-step';
import { parseDuration, type TimeUnit } from '../reading/numbers';
import type { Argument } from './call';

const ANY_DELAY = /sleep|delay|(^|_)wait_?[mu]s$/i;
const SETTING = /(^|_)[gs]et_?(sleep|delay|wait)/i;
const OTHER_WORK = /work|poll|write|read|get|set/i;

/**
 * The time unit of each delay function. The first match wins. `Sleep` (Windows) and `delay`
 * (Arduino) take milliseconds.
 */
const UNITS: [RegExp, TimeUnit][] = [
  [/(^|_)(u(sleep|delay)(_range)?|fsleep)$|(sleep|delay|wait)_?(us|microseconds)$/i, 'us'],
  [/(^|_)m(sleep|delay)(_interruptible)?$|(sleep|delay|wait)_?1?(ms|milliseconds)$/i, 'ms'],
  [/^Sleep$/, 'ms'],
  [/^(hal_|os)?delay$/i, 'ms'],
  [/^s?sleep$/i, 's'],
];

/**
 * Converts a call to a sleep or delay function into a delay step. Returns the reason as a string if
 * the duration is unknown, and undefined if the call is not a delay.
 */
export function readDelay({
  name,
  args,
}: {
  name: string;
  args: Pick<Argument, 'text' | 'value' | 'fraction'>[];
}): DelayStep | string | undefined {
  if (!ANY_DELAY.test(name) || SETTING.test(name)) return undefined;
  const unit = UNITS.find(([pattern]) => pattern.test(name))?.[1];
  if (OTHER_WORK.test(name) && (!unit || args.length > 1)) return undefined;
  if (!unit) return `nothing shows the unit of ${quote(name)}`;
  const amount = /_range$/i.test(name) ? args[0] : args.at(-1);
  // Round to 12 digits to remove floating-point error, as in 3 * 0.1.
  const number = amount?.value ?? Number(amount?.fraction?.toPrecision(12));
  const ms = parseDuration(String(number), unit);
  return ms === undefined
    ? `${quote(amount?.text ?? '')} cannot be worked out from this file`
    : { kind: 'delay', ms };
}
