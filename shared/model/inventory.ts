import type { Failure } from '../base/failure';
import type { Chip } from './chip';
import type { OverlayNode } from './overlay/overlay';

export interface Card {
  key: string;
  name: string;
  driver: string;
  busInfo: string;
  nodes: string[];
  chips: Chip[];
  overlays: OverlayNode[];
  /** Why its chips could not be listed. */
  failure?: Failure;
  /** Set while the card's node stays closed, until it is picked. */
  closed?: ClosedNode;
}

export interface ClosedNode {
  node: string;
  /** What opening it does, as a clause: "may retune it". Unset if nothing is known to happen. */
  effect?: string;
}

export interface Inventory {
  kernel: string;
  simulated: boolean;
  cards: Card[];
}

export function allChips(inventory: Inventory): Chip[] {
  return inventory.cards.flatMap((card) => card.chips);
}

export function cardOf(inventory: Inventory, chipKey: string): Card | undefined {
  return inventory.cards.find((card) => card.chips.some((chip) => chip.key === chipKey));
}

/** Undefined if it has none. */
export function videoNodesOf(card: Card | undefined): string[] | undefined {
  const nodes = card?.nodes.filter((node) => /\/video\d+$/.test(node));
  return nodes?.length ? nodes : undefined;
}
