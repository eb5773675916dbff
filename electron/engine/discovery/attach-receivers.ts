import { isAtNodes, type MappedDevice } from '../../hardware/sysfs/mapped-devices';
import type { AttachedCard, Attachment } from './attach-clients';
import { blankCard } from './found-card';

/** The name of a receiver's registers as a chip, which is also the chip's key. */
export function chipNameOf({ block, name }: MappedDevice): string {
  return `${block.name} ${name}`;
}

/** Adds receivers' registers to their cards. A receiver that has no node gets a group of its own. */
export function attachReceivers(cards: AttachedCard[], devices: MappedDevice[]): AttachedCard[] {
  const loose: AttachedCard = { card: blankCard('receivers', [], 'Other receivers'), chips: [] };
  for (const mapped of devices) {
    const attachment: Attachment = { name: chipNameOf(mapped), siblings: [], mapped };
    const owner = cards.find(({ card }) => isAtNodes(mapped, card.nodes));
    (owner ?? loose).chips.push(attachment);
  }
  return loose.chips.length > 0 ? [...cards, loose] : cards;
}
