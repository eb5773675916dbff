import type { MapPreview } from '@shared/contract/window';
import { refusal } from '@shared/failure';
import { formatMap, toMapFile } from '@shared/maps/formats/json';
import type { MapRegister } from '@shared/maps/map';
import { call } from '../app/api';
import { focusRegion } from '../app/navigation';
import { notify } from '../app/notices';
import { saveText } from '../files/export';
import { currentSource, requireLiveChip, type LiveSource } from '../registers/source';
import { selectedValue } from '../registers/values';
import { editsOf, stopEditing, useMaps } from './store';

export async function loadMap(): Promise<void> {
  requireLiveChip();
  useMaps.setState({ preview: (await call('chooseMap', {})) ?? undefined });
}

export function receiveMapPreview(preview: MapPreview): void {
  if (currentSource()?.chip) useMaps.setState({ preview });
  else
    notify(
      `${preview.name} is a register map. Pick the chip that it is for, then open it again.`,
      'warning',
    );
}

export function forgetMap(): Promise<void> {
  return call('assignMap', { chip: requireLiveChip().chip.key, map: 'none' });
}

export function saveMap(): Promise<void> {
  const { name, map } = requireLiveChip();
  if (map.registers.length === 0)
    throw refusal('This chip has no map yet', 'Load one, or name a register.');
  return saveText(`${name} map`, 'json', formatMap(map));
}

export function toggleNames(): void {
  useMaps.setState(({ showNames }) => ({ showNames: !showNames, query: '' }));
  requestAnimationFrame(() => focusRegion('[role=grid]'));
}

export function editRegister(): void {
  const source = requireLiveChip();
  if (source.ranges.length === 0) return;
  useMaps.setState({ editing: selectedValue(source).ref.address });
  focusRegion('#register-name');
}

/** Stores the user's entry for an address, or drops it if there is none. */
export async function saveEdit(
  { chip }: LiveSource,
  address: bigint,
  register?: MapRegister,
): Promise<void> {
  const registers = editsOf(chip.key).filter((other) => other.address !== address);
  if (register) registers.push(register);
  await call('saveMapEdits', { chip: chip.key, edits: toMapFile({ registers }) });
  stopEditing();
  focusRegion('[role=grid]');
}
