import { formatMap } from '@shared/formats/maps/json/map-file';
import { call } from '../../platform/ipc';
import { saveFile } from '../../platform/output';
import type { Actions } from '../../platform/run-command';
import { currentSource } from '../../state/current-source';
import { mapPathOf } from '../../state/maps';
import { assignMap } from '../../state/open-files';
import { useMapPreview } from './preview';

async function loadMap(): Promise<void> {
  useMapPreview.setState({ preview: (await call('chooseMap', {})) ?? undefined });
}

async function forgetMap(): Promise<void> {
  const { chip, file } = currentSource()!;
  if (chip) await call('assignMap', { chip: chip.key, map: 'none' });
  else assignMap(file!.path);
}

function saveMap(): Promise<unknown> {
  const { name, map } = currentSource()!;
  return saveFile(`${name} map`, 'json', formatMap(map));
}

function needsSource(): string | undefined {
  return currentSource() ? undefined : 'Pick a chip or a file on the left first';
}

function needsMapFile(): string | undefined {
  const { chip, file } = currentSource()!;
  if (chip) return mapPathOf(chip.key) ? undefined : 'This chip uses no map file';
  return file!.map ? undefined : 'This file uses no map file';
}

function needsNames(): string | undefined {
  const { chip, map } = currentSource()!;
  return map.registers.length > 0 ? undefined : `This ${chip ? 'chip' : 'file'} has no names yet`;
}

export const MAP_ACTIONS = {
  loadMap: { run: loadMap, obstacle: needsSource },
  saveMap: { run: saveMap, obstacle: () => needsSource() ?? needsNames() },
  forgetMap: { run: forgetMap, obstacle: () => needsSource() ?? needsMapFile() },
} satisfies Actions;
