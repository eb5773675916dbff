import { changeRows, describePadFormat } from '@shared/analysis/pipeline/describe';
import { attemptAsync, describeFailure, FailureError } from '@shared/base/failure';
import { count } from '@shared/base/text';
import type { FormatOutcome, PipelineSettings } from '@shared/model/pipeline/set-up';
import { call } from '../../platform/ipc';
import { outdateLiveCells } from '../../state/cells/live-cells';
import { currentHostId } from '../../state/host';
import { useStream } from '../../state/stream';
import {
  checkWritesOn,
  logWrite,
  whileWriting,
  type Rewrite,
  type WriteEntry,
} from '../../state/write-log';

interface SetFormats {
  entry: WriteEntry;
  /** Unset if the engine could not say what it has done. */
  outcome?: FormatOutcome;
}

function describeOutcome(outcome: FormatOutcome): string {
  const { failure, pipeline } = outcome;
  const parts = changeRows(outcome, pipeline).map(([name, , after]) => `${name} is ${after}`);
  if (failure) parts.push(`stopped: ${describeFailure(failure)}`);
  return parts.join('; ') || 'the formats were like that already';
}

function verdictOf({ changes, failure }: FormatOutcome): WriteEntry['verdict'] {
  if (failure) return failure.outcomeUnknown ? 'unknown' : 'failed';
  const isAsAsked = changes.every(
    ({ format, accepted }) => describePadFormat(format) === describePadFormat(accepted),
  );
  return isAsAsked ? 'confirmed' : 'differs';
}

export function canBeUndone({ undo }: FormatOutcome): boolean {
  return undo.links.length + undo.settings.length > 0;
}

/** Sets up a node's pipeline, as one entry of the write log. Undefined if writes are off. */
export async function setFormats(
  node: string,
  wanted: PipelineSettings,
  walk?: WriteEntry['walk'],
): Promise<SetFormats | undefined> {
  if (!checkWritesOn()) return undefined;
  const { links, settings } = wanted;
  const ofLinks = links.length > 0 ? `${count(links.length, 'link')} and ` : '';
  const sending = {
    hostId: currentHostId(),
    time: Date.now(),
    target: node,
    what: 'formats',
    written: ofLinks + count(settings.length, 'format'),
    isSequence: true,
    walk,
  };
  const sent = await whileWriting(attemptAsync(() => call('setFormats', { node, ...wanted })));
  if (!sent.ok && sent.failure.refused) throw new FailureError(sent.failure);
  // A driver may write its chip's registers when it gets a format. Why the last stream did not
  // start may no longer hold either.
  outdateLiveCells();
  useStream.setState({ failure: undefined });
  if (!sent.ok) {
    const outcome = `some may have been set: ${describeFailure(sent.failure)}`;
    const whyNotUndoable = 'its outcome is unknown';
    return { entry: logWrite({ ...sending, outcome, verdict: 'unknown', whyNotUndoable }) };
  }
  const { undo } = sent.value;
  const rewrite =
    (again: PipelineSettings): Rewrite =>
    async (direction) =>
      (await setFormats(node, again, direction))?.entry;
  const entry = logWrite({
    ...sending,
    outcome: describeOutcome(sent.value),
    verdict: verdictOf(sent.value),
    writeAgain: rewrite(wanted),
    ...(canBeUndone(sent.value)
      ? { writeEarlier: rewrite(undo) }
      : { whyNotUndoable: 'nothing changed' }),
  });
  return { entry, outcome: sent.value };
}
