// Looks for another program's stream from a sensor, since many drivers would change mode under it.
import { refusal } from '@shared/base/failure';
import { nodesOfChip } from '@shared/model/picture/pick-node';
import { MediaGraph } from '../../hardware/media/graph';
import { listNodes, type DeviceNode } from '../../hardware/sysfs/nodes';
import { hasBuffers } from '../../hardware/v4l2/node-format';
import { effectOfOpening } from '../../hardware/v4l2/open-policy';
import type { Catalog } from '../devices/catalog';
import { isEntityOf } from '../devices/fed-node';
import type { Target } from '../devices/target';
import type { CaptureNodes } from '../video/capture-nodes';

export interface StreamSearch {
  catalog: Pick<Catalog, 'system' | 'descriptors' | 'awaitsChoice'>;
  captureNodes: CaptureNodes;
}

/** The video nodes that a sensor feeds. With -d the catalog lists only one, so the media graph is asked too. */
function nodesFedBy(
  { catalog: { system }, captureNodes }: StreamSearch,
  { chip, supply }: Target,
): DeviceNode[] {
  const listed = nodesOfChip(captureNodes.list(), chip.key).map(({ node }) => node);
  const graph = new MediaGraph(system);
  const isLinked = (path: string): boolean =>
    graph.upstreamOf(path, true).some((entity) => isEntityOf(supply.attachment, entity));
  return listNodes(system).filter(
    ({ type, path }) => type === 'video' && (listed.includes(path) || isLinked(path)),
  );
}

/**
 * Returns a function that names the node from which another program streams, if any. Unless
 * `mayOpen`, that function refuses to ask a receiver that acts on an open.
 */
export function otherStreamFinder(
  search: StreamSearch,
  target: Target,
  mayOpen: boolean,
): () => string | undefined {
  const { catalog } = search;
  const nodes = nodesFedBy(search, target);
  function isInUse(node: DeviceNode): boolean {
    if (!mayOpen && catalog.awaitsChoice(node))
      throw refusal(
        `Only ${node.path} shows whether a program is streaming from ${target.chip.name}, and opening it ${effectOfOpening(node)!}`,
        'Choose the card to open it.',
        'chooseNode',
        node.path,
      );
    return catalog.descriptors.visit(node.path, (descriptor) =>
      hasBuffers(catalog.system, descriptor),
    );
  }
  return () => (target.powerNow()?.status === 'suspended' ? undefined : nodes.find(isInUse)?.path);
}
