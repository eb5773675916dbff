import { attempt, refusal } from '@shared/base/failure';
import { quote } from '@shared/base/text';
import type { CaptureNode } from '@shared/model/picture/frame';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import { receiverOf } from '@shared/model/receivers/receivers';
import type { FoundCard } from '../discovery/found-card';
import { MediaGraph } from '../../hardware/media/graph';
import { captureKindOf } from '../../hardware/v4l2/node-format';
import { effectOfOpening, needsChoice } from '../../hardware/v4l2/open-policy';
import { readPipeline } from '../../hardware/media/read-pipeline';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import type { Catalog } from '../devices/catalog';
import { isEntityOf } from '../devices/fed-node';

type Devices = Pick<
  Catalog,
  'system' | 'descriptors' | 'cards' | 'allTargets' | 'isLimitedToOneNode'
>;

/** Lists the video capture nodes, and the chips that feed each of them. */
export class CaptureNodes {
  constructor(private readonly catalog: Devices) {}

  require(path: string): DeviceNode {
    const node = this.videoNodes().find((each) => each.path === path);
    if (!node) throw refusal(`There is no video node ${quote(path)}`);
    return node;
  }

  list(): CaptureNode[] {
    const graph = new MediaGraph(this.catalog.system);
    return this.catalog.cards.flatMap((card) =>
      card.nodes
        .filter((node) => node.type === 'video' && this.mayCapture(node))
        .map((node) => this.describe(graph, card, node)),
    );
  }

  describeOne(path: string): CaptureNode {
    const node = this.require(path);
    const card = this.catalog.cards.find(({ nodes }) => nodes.includes(node))!;
    return this.describe(new MediaGraph(this.catalog.system), card, node);
  }

  /**
   * Reads the media pipeline of the video nodes among `paths`. Other nodes are ignored. A receiver
   * that acts on an open does so each time, so its node is opened only with `opens` or -d.
   */
  pipeline(
    paths: readonly string[],
    { opens, switched }: { opens?: boolean; switched?: PipelineLink[] } = {},
  ): Pipeline {
    const nodes = this.videoNodes().filter(({ path }) => paths.includes(path));
    if (nodes.length === 0) throw refusal('There is no video node, and so no pipeline');
    const { descriptors, isLimitedToOneNode } = this.catalog;
    const chosen = nodes.filter((node) => (opens ?? isLimitedToOneNode) || !needsChoice(node));
    return readPipeline(descriptors, nodes, { chosen, switched });
  }

  private videoNodes(): DeviceNode[] {
    return this.catalog.cards.flatMap(({ nodes }) => nodes).filter(({ type }) => type === 'video');
  }

  /**
   * Whether a node may be a capture node. Assumed true if the node cannot be opened, or if opening
   * it would affect the hardware.
   */
  private mayCapture(node: DeviceNode): boolean {
    const { descriptors, system } = this.catalog;
    if (effectOfOpening(node) !== undefined) return true;
    const kind = attempt(() =>
      descriptors.visit(node.path, (descriptor) => captureKindOf(system, descriptor)),
    );
    return !kind.ok || kind.value !== undefined;
  }

  /**
   * Describes a capture node and the chips that feed it. The card's bridge always counts, since it
   * is the receiver. Without media links, all the card's chips count.
   */
  private describe(graph: MediaGraph, card: FoundCard, node: DeviceNode): CaptureNode {
    const { path, name } = node;
    const { usualNode, power } = receiverOf(node);
    // The usual node is the one to capture from even while its link is off.
    const isUsual = usualNode?.test(name);
    const linked = graph.upstreamOf(path, !isUsual);
    const hasLinks = graph.upstreamOf(path).length > 0;
    const chips = this.catalog.allTargets.filter(({ chip, supply }) =>
      hasLinks && chip.kind !== 'bridge'
        ? linked.some((entity) => isEntityOf(supply.attachment, entity))
        : supply.card.parent === card.parent,
    );
    return {
      node: path,
      name,
      chips: chips.map(({ chip }) => chip.key),
      hasSensor: isUsual !== false && linked.some(({ isSensor }) => isSensor),
      mayNotCapture: (needsChoice(node) && power === undefined) || undefined,
    };
  }
}
