import { describeApplied } from '@shared/analysis/apply/describe';
import type { ApplyPlan } from '@shared/analysis/apply/plan';
import { attemptAsync, describeFailure, FailureError } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import type { Chip } from '@shared/model/chip';
import { mayBeEeprom } from '@shared/model/eeprom';
import { describeWrite } from '@shared/model/write-result';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { notify } from '../../platform/notices';
import { liveCells } from '../../state/cells/live-cells';
import { currentHostId } from '../../state/host';
import { goToPlace, useNavigation } from '../../state/navigation';
import { logWrite } from '../../state/write-log';

const MOST_LISTED = 8;

/** Plays a checked plan, and lists it as one entry among the writes. */
export async function applyPlan(
  chip: Chip,
  { steps }: ApplyPlan,
  { name, verify }: { name: string; verify: boolean },
): Promise<void> {
  const entry = {
    hostId: currentHostId(),
    target: chip.name,
    what: name,
    written: count(steps.length, 'step'),
  };
  const sent = await attemptAsync(() =>
    runJob('Applying', (job) =>
      call('apply', { job, chip: chip.key, steps, verify, eepromConfirmed: mayBeEeprom(chip) }),
    ),
  );
  if (!sent.ok && !sent.failure.outcomeUnknown) throw new FailureError(sent.failure);
  // A sequence may have reset the chip, so nothing read before it can be trusted.
  liveCells(chip.key).outdate();
  useNavigation.setState({ dockTab: 'writes' });
  // Showing the chip would read it.
  if (verify) goToPlace({ kind: 'chip', key: chip.key });
  if (!sent.ok)
    return logWrite({
      ...entry,
      verdict: 'unknown',
      outcome: `outcome unknown: ${describeFailure(sent.failure)}`,
    });

  const { made, differing, unanswered, unchecked, failure } = sent.value;
  const remarkable = [...differing, ...unanswered];
  const details = remarkable
    .slice(0, MOST_LISTED)
    .map((write) => ` ${hex(write.address)}: ${describeWrite(write)};`);
  const outcome =
    describeApplied(sent.value, steps) +
    details.join('').replace(/;$/, remarkable.length > MOST_LISTED ? '; and more.' : '.');
  const checked = unchecked + unanswered.length > 0 ? 'unchecked' : 'confirmed';
  const finished = differing.length > 0 ? 'differs' : checked;
  logWrite({
    ...entry,
    outcome,
    verdict: failure ? 'failed' : finished,
    made: { chip, writes: made },
  });
  if (!failure && finished !== 'differs') notify(outcome);
}
