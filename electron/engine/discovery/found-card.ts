// What discovery knows of a card and its chips.
import type { Failure } from '@shared/base/failure';
import type { ClosedNode } from '@shared/model/inventory';
import type { OverlayNode } from '@shared/model/overlay/overlay';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import type { Capabilities, ChipInfo } from '../../hardware/v4l2/query';

export interface FoundChip {
  info: ChipInfo;
  node: string;
  /** All chips that the same node listed in the same query, including this one. */
  siblings: ChipInfo[];
  /** Why the node could not be queried. Set if the chip is known only from sysfs. */
  failure?: Failure;
}

export interface FoundCard extends Capabilities {
  /** The sysfs folder of the card's device. */
  parent: string;
  nodes: DeviceNode[];
  chips: FoundChip[];
  overlays: OverlayNode[];
  /** The node that answered the queries. Unset if none was opened or none answered. */
  askedNode?: string;
  failure?: Failure;
  closed?: ClosedNode;
}

export function blankCard(
  parent: string,
  nodes: DeviceNode[],
  card: string,
  driver = '',
): FoundCard {
  return {
    parent,
    nodes,
    card,
    driver,
    busInfo: '',
    cardCaps: 0,
    deviceCaps: 0,
    chips: [],
    overlays: [],
  };
}
