import { refusal } from '@shared/base/failure';
import type { Power } from '@shared/model/chip';
import { receiverOf, type Receiver } from '@shared/model/receivers/receivers';
import type { Attachment } from '../discovery/attach-clients';
import type { Descriptors } from '../../hardware/system/descriptors';
import type { FoundCard } from '../discovery/found-card';
import type { UndoList } from '../guard/undo-list';
import { nodeFedBy } from './fed-node';
import { ReceiverHolds } from './receiver-holds';
import { RuntimePower } from './runtime-power';

/** The facts needed to read and control one chip's power state. */
export interface Supply {
  key: string;
  card: FoundCard;
  attachment: Attachment;
  answersAsleep: boolean;
}

/** How the chip's receiver powers it. Undefined if the receiver leaves that to the chip's driver. */
function poweredBy({ card, attachment }: Supply): Receiver['power'] {
  if (attachment.v4l2?.info.kind === 'bridge') return undefined;
  const node = card.nodes.find(({ type }) => type === 'video');
  return node && receiverOf(node).power;
}

/** Keeps chips powered: through runtime PM, and on some boards by keeping a video node open. */
export class ChipPower {
  /** The keys of the chips that feed the stream that this engine is running. */
  streamedChips: readonly string[] = [];
  readonly receivers: ReceiverHolds;
  private readonly runtime: RuntimePower;
  /** The video node that is held open to power each chip, by chip key. */
  private readonly nodes = new Map<string, string>();

  constructor(
    private readonly descriptors: Descriptors,
    undoList: UndoList,
  ) {
    this.runtime = new RuntimePower(descriptors.system, undoList);
    this.receivers = new ReceiverHolds(descriptors.system, this.runtime);
  }

  get heldNodes(): string[] {
    return [...this.nodes.values()];
  }

  /** Returns the chip's current power state, without touching the hardware. */
  stateOf(supply: Supply): Power | undefined {
    if (supply.attachment.mapped) return this.receivers.stateOf(supply.attachment.mapped);
    const own = this.runtime.stateOf(supply.attachment.client?.folder);
    const state = own && supply.answersAsleep ? { ...own, answersAsleep: true } : own;
    const by = poweredBy(supply);
    if (by === undefined || (by === 'stream' && state)) return state;
    const kept = by === 'node' && this.descriptors.isOpen(this.nodes.get(supply.key) ?? '');
    const isOn = kept || this.streamedChips.includes(supply.key);
    return { ...state, status: state?.status ?? (isOn ? 'active' : 'unknown'), kept, by };
  }

  /**
   * Keeps a chip powered as far as that is possible without a stream. Where a stream is what gives
   * power, the node is still opened, since that is enough on some older kernels.
   */
  keep(supply: Supply): void {
    if (supply.attachment.mapped) return this.receivers.keep(supply.attachment.mapped);
    const state = this.stateOf(supply);
    if (!state) throw refusal('This chip has no runtime power management');
    if (state.by) {
      const node = nodeFedBy(this.descriptors.system, supply);
      if (!node)
        throw refusal(
          'This chip is powered through a video node, but no video node is linked to it',
          'Enable its media links with media-ctl, as you would for streaming.',
        );
      this.descriptors.get(node.path);
      this.nodes.set(supply.key, node.path);
    }
    const folder = supply.attachment.client?.folder;
    if (folder !== undefined && this.runtime.stateOf(folder)) this.runtime.keep(folder);
  }

  /**
   * Stops keeping a chip powered. The catalog closes the held node later, with other unused ones.
   */
  restore({ key, attachment }: Supply): void {
    this.nodes.delete(key);
    const folder = (attachment.mapped ?? attachment.client)?.folder;
    if (folder !== undefined) this.runtime.restore(folder);
  }

  /** Forgets the video nodes held open for power. Runtime PM is restored by the undo list. */
  forgetNodes(): void {
    this.nodes.clear();
  }
}
