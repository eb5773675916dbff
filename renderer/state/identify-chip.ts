import { idOf, judgeId } from '@shared/analysis/identify';
import type { Chip } from '@shared/model/chip';
import { call } from '../platform/ipc';
import { notify } from '../platform/notices';
import { mapOfChip } from './maps';

/** Reads the ID register of a chip, and says whether it is the expected chip. */
export async function identifyChip(chip: Chip): Promise<void> {
  const map = mapOfChip(chip.key, chip.entry);
  const reading = await call('readOnce', { chip: chip.key, ...idOf(chip, map) });
  const { summary, isExpected } = judgeId(chip, reading);
  notify(`${chip.name}: ${summary}`, isExpected === false ? 'failure' : 'info');
}
