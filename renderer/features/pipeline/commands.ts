import { refusal } from '@shared/base/failure';
import type { Actions } from '../../platform/run-command';
import { listCaptureNodes, shownNode } from '../../state/capture-nodes';
import { openDialog } from '../../state/navigation';
import { needsHost } from '../../state/obstacles';
import { isStreamOn } from '../../state/stream';

async function openFormats(): Promise<void> {
  if (shownNode() === undefined) await listCaptureNodes();
  if (shownNode() === undefined) throw refusal('No node can capture video');
  openDialog('formats');
}

export const PIPELINE_ACTIONS = {
  setUpFormats: {
    run: openFormats,
    obstacle: () =>
      needsHost() ?? (isStreamOn() ? 'Formats cannot be changed while streaming' : undefined),
  },
} satisfies Actions;
