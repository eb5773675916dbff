// Ties a chip to the video node that its frames reach, without opening any node.
import { busAddressInName } from '@shared/model/bus-address';
import { isAt } from '../../hardware/i2c/clients';
import { MediaGraph } from '../../hardware/media/graph';
import type { Entity } from '../../hardware/media/entity';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';
import type { Attachment } from '../discovery/attach-clients';
import type { FoundCard } from '../discovery/found-card';

export function isEntityOf({ v4l2, siblings, client }: Attachment, { name }: Entity): boolean {
  const busAddress = busAddressInName(name);
  if (busAddress && client) return isAt(client, busAddress);
  return [v4l2, ...siblings].some((chip) => chip?.info.name === name);
}

/**
 * Finds the card's video node that a chip feeds. Undefined if its links are off, or if nothing tells
 * the card's cameras apart. The media graph is read each time, since links can change at any moment.
 */
export function nodeFedBy(
  system: System,
  { card, attachment }: { card: FoundCard; attachment: Attachment },
): DeviceNode | undefined {
  const nodes = card.nodes.filter(({ type }) => type === 'video');
  const graph = new MediaGraph(system);
  const reached = (enabledOnly: boolean): DeviceNode | undefined =>
    nodes.find(({ path }) =>
      graph.upstreamOf(path, enabledOnly).some((entity) => isEntityOf(attachment, entity)),
    );
  // A Jetson names each node after its sensor.
  const linked = reached(true) ?? nodes.find(({ name }) => name.endsWith(`, ${attachment.name}`));
  if (linked) return linked;
  const hasOneCamera = nodes.length === 1 || !nodes[0]?.isOfSoc;
  return hasOneCamera && !reached(false) ? nodes[0] : undefined;
}
