import { countRegisters, hasRegister } from '@shared/model/address-ranges';
import { wasReadSince, type Baseline } from '../../state/baseline';
import type { Source } from '../../state/source';

/** How many of a chip's registers have never been read, or not since a baseline. */
export function countUnread({ chip, cells, ranges }: Source, baseline?: Baseline): number {
  if (!chip) return 0;
  let unread = countRegisters(ranges);
  for (const [address, cell] of cells.entries()) {
    if (hasRegister(ranges, address) && (!baseline || wasReadSince(baseline, cell))) unread--;
  }
  return unread;
}
