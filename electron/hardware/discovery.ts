import { attempt, type Failure } from '@shared/failure';
import type { OverlayNode } from '@shared/overlay/overlay';
import { CHIP_NAME_LENGTH } from './abi/debug';
import type { Descriptors } from './descriptors';
import { DEVICE_GONE, NO_ADV_DEBUG } from './explain';
import { findOverlays } from './find-overlays';
import { listNodes, type DeviceNode } from './sysfs';
import { listChips, queryCapabilities, type Capabilities, type ChipInfo } from './v4l2-query';

export interface FoundChip {
  info: ChipInfo;
  node: string;
  /** Every chip of the node, as listed when this one was found. */
  siblings: ChipInfo[];
  /** Set when only sysfs knows the chip, since its node would not tell. */
  failure?: Failure;
}

export interface FoundCard extends Capabilities {
  /** The sysfs folder of the card's device. */
  parent: string;
  nodes: DeviceNode[];
  chips: FoundChip[];
  overlays: OverlayNode[];
  /** The node that was asked. */
  askedNode?: string;
  failure?: Failure;
  unopenedNode?: string;
}

export interface Scope {
  /** The only node to look at. */
  device?: string;
  pickedRadios: ReadonlySet<string>;
}

/** Encoder nodes see fewer of a card's chips than its plain video node does. */
const ENCODER_NODE = /mpeg|empress|blackbird|417/i;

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

function chipsOfNode(descriptors: Descriptors, node: string): FoundChip[] {
  const siblings = listChips(descriptors, node);
  return siblings.map((info) => ({ info, node, siblings }));
}

function askNode(descriptors: Descriptors, blank: FoundCard, node: string): FoundCard {
  let described = attempt(() => queryCapabilities(descriptors, node));
  if (!described.ok && described.failure === DEVICE_GONE) {
    // The old descriptor was for an earlier device of the same name, and is closed now.
    described = attempt(() => queryCapabilities(descriptors, node));
  }
  if (!described.ok) return { ...blank, failure: described.failure };
  const card = { ...blank, ...described.value, askedNode: node };
  const chips = attempt(() => chipsOfNode(descriptors, node));
  return chips.ok ? { ...card, chips: chips.value } : { ...card, failure: chips.failure };
}

function askCard(
  descriptors: Descriptors,
  nodes: DeviceNode[],
  scope: Scope,
  known?: FoundCard,
): FoundCard {
  const first = nodes[0]!;
  const blank = blankCard(first.parent, nodes, first.name, first.driver);
  const allowed = nodes
    .filter((node) => node.type !== 'radio' || scope.device || scope.pickedRadios.has(node.path))
    .sort((a, b) => Number(ENCODER_NODE.test(a.name)) - Number(ENCODER_NODE.test(b.name)));
  let firstRefusal: FoundCard | undefined;
  for (const node of allowed) {
    const card = askNode(descriptors, blank, node.path);
    if (card.askedNode) {
      const unchanged = known?.cardCaps === card.cardCaps;
      return {
        ...card,
        overlays: unchanged ? known.overlays : findOverlays(descriptors, nodes, card.cardCaps),
      };
    }
    firstRefusal ??= card;
  }
  return firstRefusal ?? { ...blank, unopenedNode: first.path };
}

function groupByParent(nodes: DeviceNode[]): DeviceNode[][] {
  const groups = new Map<string, DeviceNode[]>();
  for (const node of nodes) groups.set(node.parent, [...(groups.get(node.parent) ?? []), node]);
  return [...groups.values()];
}

/** Finds cards and their chips, opening one node of a card where one will do. */
export class Discovery {
  /** Answers from nodes that were closed again, kept so that a rescan need not reopen them. */
  private settled = new Map<string, FoundCard>();

  constructor(private readonly descriptors: Descriptors) {}

  forget(): void {
    this.settled.clear();
  }

  run(scope: Scope): FoundCard[] {
    const earlier = this.settled;
    this.settled = new Map();
    const ask = (nodes: DeviceNode[], askAfresh: (known?: FoundCard) => FoundCard): FoundCard => {
      const key = JSON.stringify(nodes);
      const known = earlier.get(key);
      const closed = known?.askedNode !== undefined && !this.descriptors.isOpen(known.askedNode);
      const card = closed ? known : askAfresh(known);
      this.settled.set(key, card);
      return { ...card, nodes: [...card.nodes], chips: [...card.chips] };
    };

    const nodes = listNodes(this.descriptors.system, scope.device);
    const cards = groupByParent(nodes.filter((node) => node.type !== 'v4l-subdev')).map((group) =>
      ask(group, (known) => askCard(this.descriptors, group, scope, known)),
    );
    const debugIsOff = cards.some((card) => card.failure === NO_ADV_DEBUG);
    const loose = blankCard('', [], 'Sub-devices');
    for (const node of nodes.filter(({ type }) => type === 'v4l-subdev')) {
      const lister = cardThatLists(cards, node);
      const owner = lister ?? cards.find((card) => isInside(node, card)) ?? loose;
      owner.nodes.push(node);
      if (!lister) owner.chips.push(...ask([node], () => this.askSubdev(node, debugIsOff)).chips);
    }
    return loose.nodes.length > 0 ? [...cards, loose] : cards;
  }

  private askSubdev(node: DeviceNode, debugIsOff: boolean): FoundCard {
    const card = blankCard(node.parent, [node], node.name);
    const listed = debugIsOff ? undefined : attempt(() => chipsOfNode(this.descriptors, node.path));
    // Some private ioctl handlers say yes to anything, and then name no chip.
    const own = listed?.ok && listed.value.find(({ info }) => info.kind === 'subdev' && info.name);
    if (own) return { ...card, askedNode: node.path, chips: [own] };
    const info: ChipInfo = {
      kind: 'subdev',
      index: 0,
      name: node.name,
      readable: false,
      writable: false,
    };
    const failure = listed?.ok === false ? listed.failure : NO_ADV_DEBUG;
    return {
      ...card,
      askedNode: failure === NO_ADV_DEBUG ? node.path : undefined,
      chips: [{ info, node: node.path, siblings: [], failure }],
    };
  }
}

function isInside(node: DeviceNode, card: FoundCard): boolean {
  return `${node.parent}/`.startsWith(`${card.parent}/`);
}

/** The card that already lists a sub-device node's chip. The name is all that they share. */
function cardThatLists(cards: FoundCard[], node: DeviceNode): FoundCard | undefined {
  const name = node.name.slice(0, CHIP_NAME_LENGTH);
  const listers = cards.filter((card) => {
    const listed = card.chips.filter((chip) => chip.node === card.askedNode);
    const chips = listed.filter(({ info }) => info.kind === 'subdev' && info.name === name);
    const taken = card.nodes.filter(
      (other) => other.type === 'v4l-subdev' && other.name.slice(0, CHIP_NAME_LENGTH) === name,
    );
    return chips.length > taken.length;
  });
  return listers.find((card) => isInside(node, card)) ?? listers[0];
}
