import { formatBits } from '@shared/base/bits';
import { refusal } from '@shared/base/failure';
import { MAX_WATCHED } from '@shared/base/limits';
import type { WatchItem } from '@shared/formats/settings/settings';
import type { Chip } from '@shared/model/chip';
import { hostId } from '@shared/model/host';
import { formatLocation } from '@shared/model/location';
import type { NamedValue } from '@shared/model/map/lookup';
import { followsSelector } from '@shared/model/paging';
import { placeValue, readEffectOf } from '@shared/model/value-placement';
import { call } from '../platform/ipc';
import { useSettings } from '../platform/settings';
import { cellState } from './cells/cell';
import { liveCells } from './cells/live-cells';
import { hostSettings, useHost } from './host';
import { joinCells } from './named-values';
import { useNavigation } from './navigation';
import { isHidden, showPane } from './panes';

const NO_ITEMS: WatchItem[] = [];

export function watchItems(): WatchItem[] {
  return hostSettings()?.watches ?? NO_ITEMS;
}

export function useWatchItems(): WatchItem[] {
  const host = useHost((state) => hostId(state.host));
  return useSettings((state) => state.hosts[host]?.watches ?? NO_ITEMS);
}

export function itemId({ chip, address, size, byteOrder, bits }: WatchItem): string {
  return [chip, address, size, byteOrder, bits && formatBits(bits)].join('|');
}

function toItem(chip: Chip, { label, ref }: NamedValue): WatchItem {
  return {
    chip: chip.key,
    chipName: chip.name,
    label,
    ...ref,
    address: formatLocation(ref.address),
  };
}

export function isPinned(chip: Chip, named: NamedValue): boolean {
  const id = itemId(toItem(chip, named));
  return watchItems().some((item) => itemId(item) === id);
}

interface Sample {
  value: bigint;
  time: number;
}

/** The latest sample of each watched value, by `itemId`. It is cleared with the sample history. */
export const latestSamples = new Map<string, Sample>();

/**
 * Returns a watched value's latest sample. On a chip with register pages, an address without a page
 * gets none, since another page may have been selected when it was sampled.
 */
export function latestSampleOf(chip: Chip, named: NamedValue): Sample | undefined {
  if (followsSelector(chip.paging, named.ref.address)) return undefined;
  return latestSamples.get(itemId(toItem(chip, named)));
}

export function unpin(item: WatchItem): Promise<void> {
  const id = itemId(item);
  const formats = Object.entries(hostSettings()?.pinFormats ?? {});
  return call('saveWatches', {
    watches: watchItems().filter((other) => itemId(other) !== id),
    pinFormats: Object.fromEntries(formats.filter(([other]) => other !== id)),
  });
}

export async function togglePin(chip: Chip, named: NamedValue): Promise<void> {
  const item = toItem(chip, named);
  if (isPinned(chip, named)) return unpin(item);
  const placement = placeValue(chip, named.ref);
  const effect = readEffectOf(chip, placement);
  if (effect) throw refusal(`${named.label} cannot be pinned, since ${effect}`);
  const items = watchItems();
  if (items.length >= MAX_WATCHED) throw refusal(`At most ${MAX_WATCHED} values can be pinned`);
  useNavigation.setState({ dockTab: 'watch' });
  if (isHidden('dock')) showPane('dock');
  await call('saveWatches', { watches: [...items, item] });
  // Fill the new watch list row at once. Read the register only if there is no fresh value.
  const state = cellState(joinCells(liveCells(chip.key), placement), Date.now());
  if (state === 'unread' || state === 'stale')
    await call('readOnce', { chip: chip.key, ...named.ref });
}
