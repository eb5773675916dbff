// The nodes that can stream, and which of them the pane on the right is about.
import { create } from 'zustand';
import { attemptAsync, type Result } from '@shared/base/failure';
import type { CaptureNode } from '@shared/model/picture/frame';
import { likeliestNodes, nodesOfChip } from '@shared/model/picture/pick-node';
import { call } from '../platform/ipc';
import { currentCard } from './current-source';
import { currentHostId, useHost } from './host';
import { currentPlace, useNavigation } from './navigation';

interface NodeStore {
  listed?: Result<CaptureNode[]>;
  /** By the user, or by a stream. */
  chosen?: string;
}

export const useCaptureNodes = create<NodeStore>(() => ({}));

export async function listCaptureNodes(): Promise<void> {
  const host = currentHostId();
  const listed = await attemptAsync(() => call('listCaptureNodes', {}));
  if (host === currentHostId()) useCaptureNodes.setState({ listed });
}

export function captureNodes(): CaptureNode[] {
  const { listed } = useCaptureNodes.getState();
  return listed?.ok ? listed.value : [];
}

/** Unless one is chosen, it follows the chip or the card on screen. */
export function shownNode(): string | undefined {
  const [all, place] = [captureNodes(), currentPlace()];
  const candidates = [
    all.filter(({ node }) => node === useCaptureNodes.getState().chosen),
    place.kind === 'chip' ? nodesOfChip(all, place.key) : [],
    all.filter(({ node }) => currentCard()?.nodes.includes(node)),
    all,
  ];
  return likeliestNodes(candidates.find(({ length }) => length > 0) ?? [])[0]?.node;
}

export function useShownNode(): string | undefined {
  useCaptureNodes();
  useNavigation((state) => state.place);
  useHost((state) => state.inventory);
  return shownNode();
}
