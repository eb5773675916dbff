// What the user can do with a cause that was found.
import { requireSameChip } from '@shared/analysis/bisect/plan';
import { cureSteps, type Culprit } from '@shared/analysis/bisect/report';
import { exportTargetOf } from '@shared/formats/code/target';
import type { RegisterEdit } from '@shared/formats/settings/saved-writes';
import { refOfCandidate, type BisectPlan } from '@shared/model/bisect';
import { firstWord } from '@shared/model/find-chip';
import type { NamedValue } from '@shared/model/map/lookup';
import { wentWrong } from '@shared/model/write-result';
import { notify } from '../../platform/notices';
import { addressText } from '../../state/address-text';
import { copyAsCode, targetOfFile } from '../../state/code-subjects';
import { writeEdit } from '../../state/edit-value';
import { saveEdit } from '../../state/saved-edit';
import type { LiveSource } from '../../state/source';

function namedOf(source: LiveSource, culprit: Culprit): NamedValue {
  const { name, address, register } = culprit;
  return { label: name ?? addressText(source, address), ref: refOfCandidate(culprit), register };
}

/** Writes only the culprits' bits, as edits that Undo can take back. */
export async function applyCure(
  source: LiveSource,
  plan: BisectPlan,
  culprits: Culprit[],
): Promise<void> {
  requireSameChip(plan, source.chip);
  for (const culprit of culprits) {
    const { good, mask } = culprit;
    const entry = await writeEdit(source.chip, {
      named: namedOf(source, culprit),
      value: good & mask,
      mask,
    });
    if (!entry || wentWrong(entry.verdict)) return;
  }
  notify(`Wrote the cure to ${source.name}.`);
}

export function cureAsEdits(
  source: LiveSource,
  plan: BisectPlan,
  culprits: Culprit[],
): RegisterEdit[] {
  requireSameChip(plan, source.chip);
  return culprits.map((each) => saveEdit(source.chip, namedOf(source, each), each.good, each.mask));
}

export function copyCure(
  source: LiveSource | undefined,
  { chip }: BisectPlan,
  culprits: Culprit[],
): Promise<void> {
  const list = {
    kind: 'sequence',
    name: firstWord(chip.name),
    steps: cureSteps(culprits),
  } as const;
  const target = source ? exportTargetOf(source.chip) : targetOfFile(chip.name, undefined);
  return copyAsCode({ title: `The cure for ${chip.name}`, list, target }, 'c');
}
