import { refusal } from '@shared/base/failure';
import type { Actions } from '../../platform/run-command';
import { listCaptureNodes, shownNode } from '../../state/capture-nodes';
import { openDialog } from '../../state/navigation';
import { needsHost } from '../../state/obstacles';
import { isStreamOn, stopStream, useStream } from '../../state/stream';

/** A stream that has delivered nothing for a known reason may be stopped, to mend that reason. */
function needsNoFrames(): string | undefined {
  const isWorking = isStreamOn() && !useStream.getState().silence;
  return isWorking ? 'Formats cannot be changed while streaming' : undefined;
}

async function openFormats(): Promise<void> {
  if (shownNode() === undefined) await listCaptureNodes();
  if (shownNode() === undefined) throw refusal('No node can capture video');
  stopStream();
  openDialog('formats');
}

export const PIPELINE_ACTIONS = {
  setUpFormats: {
    run: openFormats,
    obstacle: () => needsHost() ?? needsNoFrames(),
  },
} satisfies Actions;
