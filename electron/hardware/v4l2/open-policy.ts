// Decides which V4L2 nodes may be opened. Opening runs driver code, which can change the hardware.
import { HARMLESS, receiverOf } from '@shared/model/receivers/receivers';
import type { DeviceNode } from '../sysfs/nodes';

export interface Scope {
  /** If set, discovery is limited to this node. */
  device?: string;
  /**
   * Which nodes may be opened although the user has not picked them. Even `all` leaves out radio
   * nodes, and those that `needsChoice`.
   */
  opens: 'none' | 'harmless' | 'all';
  /** The paths of the nodes that the user has picked. These may always be opened. */
  picked: Set<string>;
}

/** The side effect of opening a node, worded to follow "opening it". Undefined if there is none. */
export function effectOfOpening(node: DeviceNode): string | undefined {
  if (node.type === 'radio') return 'may retune it';
  if (node.type === 'v4l-subdev') return undefined;
  const { opening } = receiverOf(node);
  if (opening === HARMLESS) return undefined;
  return opening ?? (node.isOfSoc ? 'may power or reset a sensor' : undefined);
}

/**
 * Whether a node stays closed until the user chooses it or its card. An SoC's receiver does, unless
 * its driver is known to be harmless, since many power or reset the sensor at each open.
 */
export function needsChoice(node: DeviceNode): boolean {
  return node.isOfSoc && effectOfOpening(node) !== undefined;
}

export function mayOpen({ device, opens, picked }: Scope, node: DeviceNode): boolean {
  if (picked.has(node.path)) return true;
  if (opens === 'none') return false;
  if (device !== undefined) return true;
  if (opens === 'harmless') return effectOfOpening(node) === undefined;
  return node.type !== 'radio' && !needsChoice(node);
}

/**
 * The nodes that may be opened once the user picks `path`. A radio or sub-device node allows only
 * itself. Any other node allows all of the card's nodes except those two types.
 */
export function nodesToAsk({ nodes }: { nodes: DeviceNode[] }, path: string): DeviceNode[] {
  const standsAlone = ({ type }: DeviceNode): boolean => type === 'radio' || type === 'v4l-subdev';
  const picked = nodes.find((node) => node.path === path);
  if (!picked) return [];
  return standsAlone(picked) ? [picked] : nodes.filter((node) => !standsAlone(node));
}
