import { formatMap } from '@shared/formats/maps/json/map-file';
import { call } from '../../platform/ipc';
import { saveFile } from '../../platform/output';
import type { Actions } from '../../platform/run-command';
import { requireLiveChip } from '../../state/current-source';
import { mapPathOf } from '../../state/maps';
import { needsChip } from '../../state/obstacles';
import { useMapPreview } from './preview';

async function loadMap(): Promise<void> {
  useMapPreview.setState({ preview: (await call('chooseMap', {})) ?? undefined });
}

function forgetMap(): Promise<void> {
  return call('assignMap', { chip: requireLiveChip().chip.key, map: 'none' });
}

function saveMap(): Promise<void> {
  const { name, map } = requireLiveChip();
  return saveFile(`${name} map`, 'json', formatMap(map));
}

function needsMapFile(): string | undefined {
  return mapPathOf(requireLiveChip().chip.key) ? undefined : 'This chip uses no map file';
}

function needsNames(): string | undefined {
  return requireLiveChip().map.registers.length > 0 ? undefined : 'This chip has no names yet';
}

export const MAP_ACTIONS = {
  loadMap: { run: loadMap, obstacle: needsChip },
  saveMap: { run: saveMap, obstacle: () => needsChip() ?? needsNames() },
  forgetMap: { run: forgetMap, obstacle: () => needsChip() ?? needsMapFile() },
} satisfies Actions;
