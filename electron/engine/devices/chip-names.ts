// The names of a chip: its key in the engine, its ID in lists, and the aliases a user may type.
import { findEntry } from '@shared/chips/library';
import { busAddressInName, formatBusAddress } from '@shared/model/bus-address';
import { chipsNamed, firstWord } from '@shared/model/find-chip';
import type { AttachedCard, Attachment } from '../discovery/attach-clients';
import type { FoundCard, FoundChip } from '../discovery/found-card';
import { busAddressOf } from '../../hardware/i2c/clients';

export function cardKey(card: FoundCard): string {
  return card.parent.replace('/sys/devices/', '');
}

export function chipKey({ card, chips }: AttachedCard, attachment: Attachment): string {
  const { name, client, v4l2, mapped } = attachment;
  if (mapped) return name;
  // The kernel does not know this chip, so only the user's settings describe it. The key includes
  // the adapter's name, so that they never apply to another adapter that gets the same bus number.
  if (client?.bus.name !== undefined && !client.model && !v4l2)
    return `${name} on ${client.bus.name}`;
  const twins = chips.filter((other) => other.name === name);
  // A bus address identifies a chip on its own, whichever card or node it is seen through.
  const key = busAddressInName(name) ? name : `${cardKey(card)}/${name}`;
  return twins.length > 1 ? `${key} (${twins.indexOf(attachment) + 1} of ${twins.length})` : key;
}

function indexOf({ info }: FoundChip): string {
  return `${info.kind}${info.index}`;
}

export function chipId({ v4l2, client, mapped }: Attachment): string {
  if (mapped) return mapped.name;
  if (!client || (v4l2 && !v4l2.failure)) return indexOf(v4l2!);
  const busAddress = busAddressOf(client);
  return busAddress ? formatBusAddress(busAddress) : client.sysfsName;
}

export function aliasesOf(
  { v4l2, siblings, client }: Attachment,
  entry: string | undefined,
): string[] {
  const subdevs = v4l2 ? [v4l2, ...siblings] : [];
  const names = [
    entry,
    ...subdevs.flatMap(({ info }) => [info.name, firstWord(info.name)]),
    ...siblings.filter(({ failure }) => !failure).map(indexOf),
    ...(client ? [client.sysfsName, client.model, client.driver] : []),
  ];
  return [...new Set(names.filter((name) => name !== undefined))];
}

/** Finds chips by name as `chipsNamed` does, but before their `Chip` objects have been built. */
export function attachmentsNamed(cards: readonly AttachedCard[], wanted: string): Attachment[] {
  const candidates = cards
    .flatMap(({ chips }) => chips)
    .map((attachment) => ({
      attachment,
      name: attachment.name,
      id: chipId(attachment),
      i2c: attachment.client && busAddressOf(attachment.client),
      get aliases() {
        return aliasesOf(attachment, findEntry(attachment.client?.entry, attachment.name)?.name);
      },
    }));
  return chipsNamed(candidates, wanted).map(({ attachment }) => attachment);
}
