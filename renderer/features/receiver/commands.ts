import { refusal } from '@shared/base/failure';
import type { Actions } from '../../platform/run-command';
import { listCaptureNodes, shownNode } from '../../state/capture-nodes';
import { useHost } from '../../state/host';
import { goToPlace } from '../../state/navigation';
import { needsHost } from '../../state/obstacles';

async function showReceiver(): Promise<void> {
  if (shownNode() === undefined) await listCaptureNodes();
  const card = useHost
    .getState()
    .inventory?.cards.find(({ nodes }) => nodes.includes(shownNode()!));
  if (!card) throw refusal('No node can capture video');
  goToPlace({ kind: 'receiver', key: card.key });
}

export const RECEIVER_ACTIONS = {
  showReceiver: { run: showReceiver, obstacle: needsHost },
} satisfies Actions;
