// Finds the device node that has a chip's V4L2 controls.
import { refusal } from '@shared/base/failure';
import { busAddressInName } from '@shared/model/bus-address';
import { receiverOf } from '@shared/model/receivers/receivers';
import { isAt } from '../../hardware/i2c/clients';
import { listNodes, type DeviceNode } from '../../hardware/sysfs/nodes';
import { effectOfOpening } from '../../hardware/v4l2/open-policy';
import type { Catalog } from '../devices/catalog';
import { nodeFedBy } from '../devices/fed-node';
import type { Target } from '../devices/target';

type Devices = Pick<Catalog, 'system' | 'awaitsChoice'>;

export interface ControlNode {
  node: DeviceNode;
  /** The chip has no node of its own, so these are the controls of its whole card. */
  isOfCard: boolean;
}

function subdevNodeOf({ system }: Devices, { chip, supply }: Target): DeviceNode | undefined {
  const { client, v4l2 } = supply.attachment;
  function isOwn({ type, parent, path, name }: DeviceNode): boolean {
    if (type !== 'v4l-subdev') return false;
    if (path === v4l2?.node) return true;
    if (!client) return name === chip.name;
    // Before Linux 5.0 the node's parent is the receiver, and only its name ties it to the chip.
    const busAddress = busAddressInName(name);
    return parent === client.folder || (busAddress !== undefined && isAt(client, busAddress));
  }
  const ofCard = supply.card.nodes.filter(isOwn);
  // With the -d option, the card's nodes do not include its sub-devices, so search all nodes too.
  const nodes = ofCard.length > 0 || !client ? ofCard : listNodes(system).filter(isOwn);
  // If a sensor has several sub-devices, its pixel array is the one with the exposure control.
  return nodes.find(({ name }) => /pixel.array/i.test(name)) ?? nodes[0];
}

/** The video node that has the controls of the chip's card, or on an SoC those of its camera. */
function videoNodeOf({ system }: Devices, { chip, supply }: Target): DeviceNode | undefined {
  const { nodes, askedNode } = supply.card;
  const first = nodes.find(({ type }) => type === 'video');
  if (first?.isOfSoc && chip.kind !== 'bridge' && chip.i2c) return nodeFedBy(system, supply);
  return nodes.find(({ path }) => path === askedNode) ?? first;
}

/**
 * Returns a chip's own sub-device node, or else a video node, since some drivers merge their
 * sub-devices' controls into that. Where the video node has controls that govern the sensor's, it
 * comes first, but only if the user has asked for the controls themselves (`isAsked`).
 */
export function controlNodeOf(catalog: Devices, target: Target, isAsked: boolean): ControlNode {
  const { chip, supply } = target;
  const { client } = supply.attachment;
  const isOnVideoNode = supply.card.nodes.some((node) => receiverOf(node).nodeControls);
  const usual = isAsked && isOnVideoNode && chip.i2c ? videoNodeOf(catalog, target) : undefined;
  const own = usual ?? (chip.kind === 'bridge' ? undefined : subdevNodeOf(catalog, target));
  if (own) return { node: own, isOfCard: false };
  const node = !client || client.driver ? videoNodeOf(catalog, target) : undefined;
  if (!node)
    throw refusal(
      `${chip.name} has no V4L2 node, so its controls cannot be reached`,
      'Check that its driver is bound, and that the receiver has found all its sub-devices.',
    );
  if (catalog.awaitsChoice(node))
    throw refusal(
      `The controls of ${chip.name} are on ${node.path}, and opening it ${effectOfOpening(node)!}`,
      'Choose the card to open it.',
      'chooseNode',
      node.path,
    );
  return { node, isOfCard: chip.kind !== 'bridge' };
}
