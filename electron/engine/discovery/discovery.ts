import { attempt, type Failure, type Result } from '@shared/base/failure';
import { CHIP_NAME_LENGTH } from '../../hardware/abi/debug';
import type { Descriptors } from '../../hardware/system/descriptors';
import { identityOf } from './card-identity';
import { hasNoCallbacks } from './debug-advice';
import type { DeviceSurvey } from './device-survey';
import { blankCard, type FoundCard, type FoundChip } from './found-card';
import { DEVICE_GONE, NO_ADV_DEBUG, NOT_OPENED } from '../../hardware/system/explain';
import { findOverlays } from '../../hardware/v4l2/find-overlays';
import { effectOfOpening, mayOpen, needsChoice, type Scope } from '../../hardware/v4l2/open-policy';
import { baseName, type DeviceNode } from '../../hardware/sysfs/nodes';
import { listChips, queryCapabilities, type ChipInfo } from '../../hardware/v4l2/query';

/** Matches the names of MPEG encoder nodes, which list fewer chips than the plain video node. */
const ENCODER_NODE = /mpeg|empress|blackbird|417/i;

function chipsOfNode(descriptors: Descriptors, node: string): FoundChip[] {
  const siblings = listChips(descriptors, node);
  return siblings.map((info) => ({ info, node, siblings }));
}

/**
 * Runs a query, and repeats it once if the device is gone. A cached descriptor may belong to an
 * earlier device with the same path, and the first failure closes it.
 */
function askAfresh<T>(ask: () => T): Result<T> {
  const first = attempt(ask);
  return !first.ok && first.failure === DEVICE_GONE ? attempt(ask) : first;
}

function askNode(descriptors: Descriptors, blank: FoundCard, node: string): FoundCard {
  const described = askAfresh(() => queryCapabilities(descriptors, node));
  if (!described.ok) return { ...blank, failure: described.failure };
  const card = { ...blank, ...described.value, askedNode: node };
  const chips = attempt(() => chipsOfNode(descriptors, node));
  return chips.ok ? { ...card, chips: chips.value } : { ...card, failure: chips.failure };
}

function blankCardOf(nodes: DeviceNode[]): FoundCard {
  const { parent, name, driver } = nodes[0]!;
  return blankCard(parent, nodes, name, driver);
}

function askCard(
  descriptors: Descriptors,
  nodes: DeviceNode[],
  allowed: DeviceNode[],
  known?: FoundCard,
): FoundCard {
  const isEncoder = ({ name }: DeviceNode): number => Number(ENCODER_NODE.test(name));
  let firstRefusal: FoundCard | undefined;
  for (const node of [...allowed].sort((a, b) => isEncoder(a) - isEncoder(b))) {
    const card = askNode(descriptors, blankCardOf(nodes), node.path);
    if (card.askedNode) {
      const unchanged = known?.cardCaps === card.cardCaps;
      return {
        ...card,
        overlays: unchanged ? known.overlays : findOverlays(descriptors, nodes, card.cardCaps),
      };
    }
    firstRefusal ??= card;
  }
  return firstRefusal!;
}

/** Describes a sub-device from sysfs alone, when its node cannot be queried. */
function unaskedSubdev(node: DeviceNode, failure: Failure): FoundCard {
  const { name, path } = node;
  const info: ChipInfo = { kind: 'subdev', index: 0, name, readable: false, writable: false };
  return { ...blankCardOf([node]), chips: [{ info, node: path, siblings: [], failure }] };
}

/** Describes the bridge of a card that cannot list it, under the name that most drivers give it. */
function bridgeOf({ driver, parent, askedNode, failure }: FoundCard): FoundChip {
  const name = `${driver} ${baseName(parent)}`;
  const info: ChipInfo = { kind: 'bridge', index: 0, name, readable: false, writable: false };
  return { info, node: askedNode!, siblings: [], failure };
}

function askSubdev(descriptors: Descriptors, node: DeviceNode): FoundCard {
  const listed = askAfresh(() => chipsOfNode(descriptors, node.path));
  // Some drivers' own ioctl handlers return success for any request, leaving the name empty.
  const own = listed.ok && listed.value.find(({ info }) => info.kind === 'subdev' && info.name);
  if (own) return { ...blankCardOf([node]), askedNode: node.path, chips: [own] };
  const failure = listed.ok ? NO_ADV_DEBUG : listed.failure;
  const askedNode = failure === NO_ADV_DEBUG ? node.path : undefined;
  return { ...unaskedSubdev(node, failure), askedNode };
}

function groupByParent(nodes: DeviceNode[]): DeviceNode[][] {
  const groups = new Map<string, DeviceNode[]>();
  for (const node of nodes) groups.set(node.parent, [...(groups.get(node.parent) ?? []), node]);
  return [...groups.values()];
}

/** Finds cards and their chips, opening only one node of each card where that is enough. */
export class Discovery {
  /** Cached query results, so that a refresh need not reopen nodes that were closed again. */
  private answers = new Map<string, FoundCard>();

  constructor(private readonly descriptors: Descriptors) {}

  /** Discards the cached results for these nodes, or for all nodes. */
  forget(paths?: readonly string[]): void {
    for (const [key, { nodes }] of this.answers) {
      if (!paths || nodes.some(({ path }) => paths.includes(path))) this.answers.delete(key);
    }
  }

  run(scope: Scope, survey: DeviceSurvey): FoundCard[] {
    const { descriptors, answers: earlier } = this;
    const allowedOf = (nodes: DeviceNode[]): DeviceNode[] =>
      nodes.filter((node) => mayOpen(scope, node));
    // Keep the results of cards that may not be opened, even while they are absent. Their chips are
    // then still listed after a driver reload.
    this.answers = new Map([...earlier].filter(([, { nodes }]) => allowedOf(nodes).length === 0));
    const answerOf = (
      nodes: DeviceNode[],
      ask: (allowed: DeviceNode[], known?: FoundCard) => FoundCard,
    ): FoundCard | undefined => {
      const key = JSON.stringify(nodes);
      const known = earlier.get(key);
      const allowed = allowedOf(nodes);
      const isClosed = known?.askedNode !== undefined && !descriptors.isOpen(known.askedNode);
      const card = isClosed || allowed.length === 0 ? known : ask(allowed, known);
      if (card) this.answers.set(key, card);
      return card;
    };

    const nodes = survey.nodesInScope();
    const groups = groupByParent(nodes.filter((node) => node.type !== 'v4l-subdev'));
    const cards = groups.map((group): FoundCard => {
      const first = group[0]!;
      const card =
        answerOf(group, (allowed, known) => askCard(descriptors, group, allowed, known)) ??
        this.unaskedCard(group);
      // A receiver that has no registers of its own would tell nothing new, so none is offered.
      const isOffered = !needsChoice(first) || !hasNoCallbacks(card);
      const closed =
        allowedOf(group).length === 0 && isOffered
          ? { node: first.path, effect: effectOfOpening(first) }
          : undefined;
      return { ...card, closed, nodes: [...card.nodes], chips: [...card.chips] };
    });
    const debugIsOff = cards.some((card) => card.failure === NO_ADV_DEBUG);
    const loose = blankCard('', [], 'Sub-devices');
    const feeds = (node: DeviceNode, card: FoundCard): boolean =>
      card.nodes.some(
        ({ type, path }) =>
          type === 'video' &&
          survey.graph.upstreamOf(path).some((entity) => entity.node === node.path),
      );
    // If a card listed no chips, find its sub-devices in the media graph, even those that the -d
    // option excludes.
    const unlisted =
      scope.device === undefined ? [] : cards.filter(({ chips }) => chips.length === 0);
    const upstream = unlisted.flatMap((card) =>
      survey.nodes().filter((node) => node.type === 'v4l-subdev' && feeds(node, card)),
    );
    for (const node of [...nodes.filter(({ type }) => type === 'v4l-subdev'), ...upstream]) {
      const lister = cardThatLists(cards, node);
      const owner =
        lister ??
        cards.find((card) => isInside(node, card)) ??
        cards.find((card) => feeds(node, card)) ??
        loose;
      owner.nodes.push(node);
      if (lister) continue;
      const own =
        debugIsOff || upstream.includes(node)
          ? unaskedSubdev(node, debugIsOff ? NO_ADV_DEBUG : NOT_OPENED)
          : (answerOf([node], () => askSubdev(descriptors, node)) ??
            unaskedSubdev(node, NOT_OPENED));
      owner.chips.push(...own.chips);
    }
    for (const card of cards) if (card.failure === NO_ADV_DEBUG) card.chips.unshift(bridgeOf(card));
    return loose.nodes.length > 0 ? [...cards, loose] : cards;
  }

  private unaskedCard(nodes: DeviceNode[]): FoundCard {
    const blank = blankCardOf(nodes);
    if (!needsChoice(nodes[0]!)) return blank;
    const { driver, card, busInfo } = identityOf(this.descriptors.system, blank);
    return { ...blank, driver, card, busInfo };
  }
}

function isInside(node: DeviceNode, card: FoundCard): boolean {
  return `${node.parent}/`.startsWith(`${card.parent}/`);
}

/** Finds the card that already lists a sub-device node's chip. They can be matched only by name. */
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
