import type { MapRegister } from '@shared/model/map/map';
import { createStore } from '../../platform/store';
import { requireLiveChip } from '../../state/current-source';
import { saveMapEdit } from '../../state/map-edits';
import { selectedValue } from '../../state/named-values';
import { showDetails, showRegisters } from '../../state/panes';
import type { LiveSource, Source } from '../../state/source';
import { focusRegion } from '../../ui/focus';

/** The values of the entry editor's form, by input name. An unticked checkbox is absent. */
export type TypedEntry = Record<string, string | undefined>;

interface EntryEditing {
  /** The register whose entry in the map is being edited. */
  editing?: bigint;
  /** What was typed but not saved, by `entryKey`. It outlasts a look at another register. */
  unsaved: Record<string, TypedEntry | undefined>;
}

export const useEntryEditing = createStore<EntryEditing>({ unsaved: {} });

export function entryKey({ id }: Source, address: bigint): string {
  return `${id} ${address}`;
}

export function keepTyped(source: Source, address: bigint, typed: TypedEntry | undefined): void {
  useEntryEditing.setState(({ unsaved }) => ({
    unsaved: { ...unsaved, [entryKey(source, address)]: typed },
  }));
}

/** Closes the entry editor, and drops what was typed into it. */
export function closeEditor(source: Source, address: bigint): void {
  keepTyped(source, address, undefined);
  stopEditing();
}

export function editRegister(): void {
  const source = requireLiveChip();
  useEntryEditing.setState({ editing: selectedValue(source).ref.address });
  showDetails('inspector');
  focusRegion('#register-name');
}

export async function saveEdit(
  source: LiveSource,
  address: bigint,
  register?: MapRegister,
): Promise<void> {
  await saveMapEdit(source.chip.key, address, register);
  closeEditor(source, address);
  showRegisters();
  focusRegion('[role=grid]');
}

export function stopEditing(): void {
  useEntryEditing.setState({ editing: undefined });
}
