import type { Place } from '@shared/formats/settings/workspace';
import type { Chip } from '@shared/model/chip';
import { mayBeReached } from '@shared/model/find-chip';
import { videoNodesOf, type Card, type ClosedNode } from '@shared/model/inventory';
import { powerProblem } from '@shared/model/power';
import { isBaseline } from '../../state/baseline';
import type { OpenFile } from '../../state/open-files';

export interface TreeEntry {
  place: Place;
  icon: 'card' | 'chip' | 'file' | 'overlay' | 'pipeline' | 'receiver';
  label: string;
  /** A short text at the row's right edge, such as the access mode `rw`. */
  tag?: string;
  /** A second line of text, usually the reason why the entry cannot be used. */
  reason?: string;
  /** Regscope is keeping the chip powered. */
  keptPowered?: boolean;
  /** A device node that Regscope has not opened yet, and opens when this entry is selected. */
  opensNode?: string;
  /** The entry is only a heading for its children, and starts collapsed. */
  isGroup?: boolean;
  children?: TreeEntry[];
}

function chipEntry(chip: Chip): TreeEntry {
  const ownNode = chip.routes.find(({ route }) => route === 'v4l2')?.node;
  const kept = chip.power?.kept ? 'Kept powered' : undefined;
  const model = chip.name.toLowerCase().includes(chip.entry ?? '') ? undefined : chip.entry;
  return {
    place: { kind: 'chip', key: chip.key },
    icon: 'chip',
    label: chip.isOnlyNode ? chip.device : chip.name,
    tag: `${chip.route === 'i2c' ? 'I2C ' : ''}${chip.readable ? 'r' : '-'}${chip.writable ? 'w' : '-'}`,
    reason: chip.readable
      ? (powerProblem(chip.power)?.summary ?? kept ?? model)
      : mayBeReached(chip)
        ? chip.blocker?.cause
        : 'No registers',
    keptPowered: chip.power?.kept,
    // Selecting an unreadable chip opens its device node to check it again. Its driver may have
    // gained the register access callbacks while the node was closed.
    opensNode: chip.readable ? undefined : ownNode,
  };
}

function overlayEntry(place: Place, kind: string): TreeEntry {
  return { place, icon: 'overlay', label: 'Overlay', tag: kind };
}

function describeClosed({ effect }: ClosedNode): string {
  return effect ? `Pick to open it, which ${effect}` : 'Closed. Pick to open it';
}

/** A card with a video node and a chip on I2C has a receiver between them. */
function receiverEntries(card: Card): TreeEntry[] {
  if (!videoNodesOf(card) || !card.chips.some(({ i2c }) => i2c)) return [];
  return [{ place: { kind: 'receiver', key: card.key }, icon: 'receiver', label: 'Receiver' }];
}

/** A card's chips and its receiver. Several chips without registers in reach share a folded group. */
function chipEntries(card: Card): TreeEntry[] {
  const { key, chips } = card;
  const idle = chips.filter((chip) => !mayBeReached(chip));
  if (idle.length < 2) return [...chips.map(chipEntry), ...receiverEntries(card)];
  const group: TreeEntry = {
    place: { kind: 'card', key: `${key} idle chips` },
    icon: 'chip',
    label: `${idle.length} chips without registers`,
    isGroup: true,
    children: idle.map(chipEntry),
  };
  return [...chips.filter(mayBeReached).map(chipEntry), ...receiverEntries(card), group];
}

function cardEntry(card: Card): TreeEntry {
  return {
    place: { kind: 'card', key: card.key },
    icon: 'card',
    label: card.name,
    reason: card.closed ? describeClosed(card.closed) : card.failure?.cause,
    opensNode: card.closed?.node,
    children: [
      ...chipEntries(card),
      ...card.overlays.map(({ device, kind }) => overlayEntry({ kind: 'overlay', device }, kind)),
    ],
  };
}

function hasNothingToReach({ chips, overlays, closed, failure }: Card): boolean {
  return !closed && !failure?.fix && overlays.length === 0 && !chips.some(mayBeReached);
}

/**
 * Tree entries for the devices. Those with no accessible registers, such as a board's many codec
 * and ISP nodes, go in a collapsed group so that the camera comes first.
 */
export function cardEntries(cards: readonly Card[]): TreeEntry[] {
  const idle = cards.filter(hasNothingToReach);
  const useful = cards.filter((card) => !idle.includes(card));
  if (useful.length === 0 || idle.length < 2) return [...useful, ...idle].map(cardEntry);
  const group: TreeEntry = {
    place: { kind: 'card', key: '' },
    icon: 'card',
    label: `${idle.length} other devices`,
    reason: 'No registers within reach',
    isGroup: true,
    children: idle.map(cardEntry),
  };
  return [...useful.map(cardEntry), group];
}

export function fileEntry(file: OpenFile): TreeEntry {
  const { path, name, snapshot } = file;
  const chips = snapshot.chips.map((chip, chipIndex): TreeEntry => ({
    place: { kind: 'file', path, chipIndex },
    icon: 'chip',
    label: chip.name,
    reason: chip.omitted && 'Not in the snapshot',
  }));
  const overlays = (snapshot.overlays ?? []).map(({ kind }, index) =>
    overlayEntry({ kind: 'savedOverlay', path, index }, kind),
  );
  const pipeline: TreeEntry = {
    place: { kind: 'savedPipeline', path },
    icon: 'pipeline',
    label: 'Pipeline',
  };
  const others = snapshot.pipeline ? [...overlays, pipeline] : overlays;
  const summary: TreeEntry[] = file.report
    ? [{ place: { kind: 'report', path }, icon: 'file', label: 'Report' }]
    : [];
  const hasSeveral = chips.length > 1 || others.length + summary.length > 0;
  return {
    // If a file holds several items (chips, overlays, a pipeline), its own row is only a heading,
    // with index -1. Selecting that row shows the first item.
    place: { kind: 'file', path, chipIndex: hasSeveral ? -1 : 0 },
    icon: 'file',
    label: name,
    reason: isBaseline(file) ? snapshot.chips[0]!.name : undefined,
    children: hasSeveral ? [...summary, ...chips, ...others] : undefined,
  };
}
