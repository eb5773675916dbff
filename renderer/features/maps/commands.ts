import { refusal } from '@shared/base/failure';
import { formatMap } from '@shared/formats/maps/json/map-file';
import { call } from '../../platform/ipc';
import type { Actions } from '../../platform/run-command';
import { saveText } from '../../platform/text-output';
import { requireLiveChip } from '../../state/current-source';
import { useMaps } from '../../state/maps';
import { focusRegion } from '../../ui/focus';
import { useMapPreview } from './preview';

async function loadMap(): Promise<void> {
  requireLiveChip();
  useMapPreview.setState({ preview: (await call('chooseMap', {})) ?? undefined });
}

function forgetMap(): Promise<void> {
  return call('assignMap', { chip: requireLiveChip().chip.key, map: 'none' });
}

function saveMap(): Promise<void> {
  const { name, map } = requireLiveChip();
  if (map.registers.length === 0)
    throw refusal('This chip has no map yet', 'Load one, or name a register.');
  return saveText(`${name} map`, 'json', formatMap(map));
}

function toggleNames(): void {
  useMaps.setState(({ showNames }) => ({ showNames: !showNames, query: '' }));
  requestAnimationFrame(() => focusRegion('[role=grid]'));
}

export const MAP_ACTIONS = {
  loadMap,
  saveMap,
  forgetMap,
  toggleNames,
} satisfies Actions;
