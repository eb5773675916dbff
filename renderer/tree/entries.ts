import type { Card, Chip } from '@shared/model';
import type { Place } from '../app/navigation';
import type { OpenFile } from '../files/store';

export interface TreeEntry {
  place: Place;
  icon: 'card' | 'chip' | 'file' | 'overlay';
  label: string;
  /** Short facts at the right edge, such as `rw`. */
  tag?: string;
  /** Why it cannot be used. */
  reason?: string;
  /** A radio node that picking this entry opens. */
  opensNode?: string;
  children?: TreeEntry[];
}

function chipEntry(chip: Chip): TreeEntry {
  const asleep = chip.power?.status === 'suspended' ? 'Powered down' : undefined;
  return {
    place: { kind: 'chip', key: chip.key },
    icon: 'chip',
    label: chip.name,
    tag: `${chip.route === 'i2c' ? 'I2C ' : ''}${chip.readable ? 'r' : '-'}${chip.writable ? 'w' : '-'}`,
    reason: chip.readable ? asleep : chip.blocker?.cause,
  };
}

function overlayEntry(place: Place, kind: string): TreeEntry {
  return { place, icon: 'overlay', label: 'Overlay', tag: kind };
}

export function cardEntry(card: Card): TreeEntry {
  return {
    place: { kind: 'card', key: card.key },
    icon: 'card',
    label: card.name,
    reason: card.unopenedNode ? 'Pick to open it, which may retune it' : card.failure?.cause,
    opensNode: card.unopenedNode,
    children: [
      ...card.chips.map(chipEntry),
      ...card.overlays.map(({ device, kind }) => overlayEntry({ kind: 'overlay', device }, kind)),
    ],
  };
}

export function fileEntry({ path, name, snapshot }: OpenFile): TreeEntry {
  const chips = snapshot.chips.map((chip, chipIndex): TreeEntry => ({
    place: { kind: 'file', path, chipIndex },
    icon: 'chip',
    label: chip.name,
    reason: chip.omitted && 'Not in the snapshot',
  }));
  const overlays = (snapshot.overlays ?? []).map(({ kind }, index) =>
    overlayEntry({ kind: 'savedOverlay', path, index }, kind),
  );
  const hasSeveral = chips.length > 1 || overlays.length > 0;
  return {
    // With several chips the file is only a heading, and picking it shows the first.
    place: { kind: 'file', path, chipIndex: hasSeveral ? -1 : 0 },
    icon: 'file',
    label: name,
    children: hasSeveral ? [...chips, ...overlays] : undefined,
  };
}
