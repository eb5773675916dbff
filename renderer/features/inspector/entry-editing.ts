import { create } from 'zustand';
import { toMapFile } from '@shared/formats/maps/json/map-file';
import type { MapRegister } from '@shared/model/map/map';
import { call } from '../../platform/ipc';
import { requireLiveChip } from '../../state/current-source';
import { editsOf } from '../../state/maps';
import { selectedValue } from '../../state/named-values';
import type { LiveSource } from '../../state/source';
import { focusRegion } from '../../ui/focus';

/** The register whose entry in the map is being edited. */
export const useEntryEditing = create<{ editing?: bigint }>(() => ({}));

export function editRegister(): void {
  const source = requireLiveChip();
  if (source.ranges.length === 0) return;
  useEntryEditing.setState({ editing: selectedValue(source).ref.address });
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

export function stopEditing(): void {
  useEntryEditing.setState({ editing: undefined });
}
