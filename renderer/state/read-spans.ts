import { liveAccess } from '@shared/contract/live-access';
import type { Span } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import { call } from '../platform/ipc';
import { runJob } from '../platform/jobs';
import { liveCells } from './cells/live-cells';

/** Reads registers that need not be on screen into the chip's cells, as a job that can be cancelled. */
export async function readSpans(chip: Chip, spans: Span[]): Promise<void> {
  const cells = liveCells(chip.key);
  const { clearings } = cells;
  const startedAt = Date.now();
  const block = await runJob('Reading', (job) => liveAccess(call, job).read(chip, spans));
  // After a change of page or route, these values would be taken for other registers.
  if (cells.clearings === clearings) cells.take(block, startedAt, true);
}
