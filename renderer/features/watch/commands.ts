import { MAX_FORMULAS } from '@shared/base/limits';
import type { Chip } from '@shared/model/chip';
import type { NamedValue } from '@shared/model/map/lookup';
import type { Actions } from '../../platform/run-command';
import { requireLiveChip } from '../../state/current-source';
import { selectedValue } from '../../state/named-values';
import { openDialog } from '../../state/navigation';
import { needsHost, needsReadableChip } from '../../state/obstacles';
import { picturePins } from '../../state/picture-figures';
import { isPinned, togglePin, watchItems } from '../../state/pins';
import { exportHistory } from './export';
import { savedFormulas } from './lanes';
import { toggleSampling } from './sampling';
import { history, useWatch } from './store';
import { clearHistory, resetPlot, togglePause, useTimeline, zoomPlot } from './timeline';

function onSelected<T>(work: (chip: Chip, named: NamedValue) => T): T {
  const source = requireLiveChip();
  return work(source.chip, selectedValue(source));
}

function needsPins(): string | undefined {
  return watchItems().length > 0 ? undefined : 'Pin a register first';
}

function needsLanes(): string | undefined {
  return picturePins().length > 0 ? undefined : needsPins();
}

function needsHistory(): string | undefined {
  return needsLanes() ?? (history.end > 0 ? undefined : 'Nothing has been sampled yet');
}

function needsRoomForFormula(): string | undefined {
  return savedFormulas().length < MAX_FORMULAS
    ? undefined
    : `There can be at most ${MAX_FORMULAS} formulas`;
}

function needsMarker(): string | undefined {
  const { A, B } = useTimeline.getState().markers;
  return (A ?? B) === undefined ? 'No marker is set' : undefined;
}

export const WATCH_ACTIONS = {
  pin: {
    run: () => onSelected(togglePin),
    obstacle: needsReadableChip,
    checked: () => !needsReadableChip() && onSelected(isPinned),
  },
  addFormula: {
    run: () => useWatch.setState({ editedFormula: '' }),
    obstacle: () => needsPins() ?? needsRoomForFormula(),
  },
  toggleWatch: {
    run: toggleSampling,
    obstacle: () => needsLanes() ?? needsHost(),
    checked: () => useWatch.getState().sampling,
  },
  editTrigger: { run: () => openDialog('trigger'), obstacle: () => needsPins() ?? needsHost() },
  pausePlot: {
    run: togglePause,
    obstacle: needsHistory,
    checked: () => useTimeline.getState().pausedAt !== undefined,
  },
  zoomPlotIn: { run: () => zoomPlot(0.5), obstacle: needsLanes },
  zoomPlotOut: { run: () => zoomPlot(2), obstacle: needsLanes },
  resetPlot: { run: resetPlot, obstacle: needsLanes },
  clearMarkers: { run: () => useTimeline.setState({ markers: {} }), obstacle: needsMarker },
  exportHistory: { run: exportHistory, obstacle: needsHistory },
  clearHistory: { run: clearHistory, obstacle: needsHistory },
} satisfies Actions;
