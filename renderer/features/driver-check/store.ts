import { judgeDriver } from '@shared/analysis/driver-check/rules';
import { attemptAsync, CANCELLED, refusal, unwrap } from '@shared/base/failure';
import type { Chip } from '@shared/model/chip';
import type { DriverCheck } from '@shared/model/driver-check';
import { nodesOfChip } from '@shared/model/picture/pick-node';
import { call } from '../../platform/ipc';
import { createStore } from '../../platform/store';
import { liveCells } from '../../state/cells/live-cells';
import { logControlFailure } from '../../state/controls';
import { currentHostId, useHost } from '../../state/host';
import { isStreamOn, stopStream } from '../../state/stream';
import { logWrite, whileWriting } from '../../state/write-log';

/** Each chip's latest check, by the chip's key. */
export const useDriverChecks = createStore<{ checks: Record<string, DriverCheck | undefined> }>(
  { checks: {} },
  { ofHost: 'all' },
);

async function nodeOf({ key, name }: Chip): Promise<string> {
  const [fed] = nodesOfChip(await call('listCaptureNodes', {}), key);
  if (!fed) throw refusal(`No capture node is linked to ${name}`);
  return fed.node;
}

export async function checkDriver(job: string, chip: Chip, streams: boolean): Promise<void> {
  const { key, name } = chip;
  const inventory = useHost.getState().inventory!;
  const node = streams ? await nodeOf(chip) : undefined;
  if (isStreamOn()) stopStream();
  const sending = {
    hostId: currentHostId(),
    time: Date.now(),
    target: name,
    what: 'controls and modes',
    written: 'test values',
  };
  const seen = await whileWriting(
    attemptAsync(() => call('checkDriver', { job, chip: key, node })),
  );
  if (!seen.ok && seen.failure.refused) unwrap(seen);
  liveCells(key).outdate();
  if (!seen.ok && seen.failure.errno !== CANCELLED.errno) logControlFailure(sending, seen.failure);
  else {
    const isRestored = !seen.ok || seen.value.isRestored;
    logWrite({
      ...sending,
      outcome: seen.ok
        ? `checked the driver, ${isRestored ? 'then put them back' : 'but could not put them all back'}`
        : 'the check was cancelled',
      verdict: isRestored ? 'confirmed' : 'failed',
      whyNotUndoable: 'the check puts its changes back itself',
    });
  }
  const check = judgeDriver(unwrap(seen), inventory);
  if (sending.hostId === currentHostId())
    useDriverChecks.setState(({ checks }) => ({ checks: { ...checks, [key]: check } }));
}
