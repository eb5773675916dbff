import type { DriverCheck, Observations, RuleResult } from '../../model/driver-check';
import type { Inventory } from '../../model/inventory';
import * as declared from './declared-rules';
import * as picture from './picture-rules';
import type { Rule } from './rule';
import * as stream from './stream-rules';
import * as writes from './write-rules';

/** Every rule of the driver check, in the order in which results are shown. */
export const RULES: readonly Rule[] = [
  declared.requiredControls,
  declared.selections,
  declared.orientation,
  declared.flips,
  declared.exposureRange,
  declared.defaults,
  declared.linkRate,
  writes.controlWrites,
  writes.asleepWrites,
  writes.distinctWrites,
  writes.sharedBits,
  declared.flipLayout,
  writes.idlePower,
  stream.frameRate,
  stream.controlsSurvive,
  picture.exposureBrightens,
  picture.gainBrightens,
  picture.bayerOrder,
  stream.restarts,
];

export function judgeDriver(
  seen: Observations,
  { kernel, simulated }: Pick<Inventory, 'kernel' | 'simulated'>,
): DriverCheck {
  const rules = RULES.map((rule): RuleResult => {
    const { id, question, source, change } = rule;
    const finding = rule.judge(seen);
    const needsChange = finding.verdict === 'fail' || finding.verdict === 'advice';
    return { id, question, ...finding, source, change: needsChange ? change : undefined };
  });
  return { chip: seen.chip, driver: seen.driver, kernel, simulated, rules };
}
