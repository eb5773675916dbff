import { formatBits } from '@shared/base/bits';
import { refusal } from '@shared/base/failure';
import { MAX_WATCHED } from '@shared/base/limits';
import { hex } from '@shared/base/numbers';
import type { WatchItem } from '@shared/formats/settings/settings';
import type { Chip } from '@shared/model/chip';
import { hostId } from '@shared/model/host';
import type { NamedValue } from '@shared/model/map/lookup';
import { placeValue, readEffectOf } from '@shared/model/value-placement';
import { call } from '../platform/ipc';
import { useSettings } from '../platform/settings';
import { hostSettings, useHost } from './host';
import { useNavigation } from './navigation';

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

export function toItem(chip: Chip, { label, ref }: NamedValue): WatchItem {
  return { chip: chip.key, chipName: chip.name, label, ...ref, address: hex(ref.address) };
}

export function unpin(item: WatchItem): Promise<void> {
  return call('saveWatches', {
    watches: watchItems().filter((other) => itemId(other) !== itemId(item)),
  });
}

export async function togglePin(chip: Chip, named: NamedValue): Promise<void> {
  const item = toItem(chip, named);
  const items = watchItems();
  if (items.some((other) => itemId(other) === itemId(item))) return unpin(item);
  const effect = readEffectOf(chip, placeValue(chip, named.ref));
  if (effect) throw refusal(`${named.label} cannot be watched, since ${effect}`);
  if (items.length >= MAX_WATCHED) throw refusal(`At most ${MAX_WATCHED} values can be watched`);
  useNavigation.setState({ dockTab: 'watch' });
  await call('saveWatches', { watches: [...items, item] });
}
