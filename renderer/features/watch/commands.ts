import type { Actions } from '../../platform/run-command';
import { requireLiveChip } from '../../state/current-source';
import { selectedValue } from '../../state/named-values';
import { openDialog } from '../../state/navigation';
import { togglePin } from '../../state/pins';
import { exportHistory } from './export';
import { toggleSampling } from './sampling';
import { clearHistory, togglePause, zoomPlot } from './store';

export const WATCH_ACTIONS = {
  pin() {
    const source = requireLiveChip();
    return togglePin(source.chip, selectedValue(source));
  },
  toggleWatch: toggleSampling,
  pausePlot: togglePause,
  zoomPlotIn: () => zoomPlot(0.5),
  zoomPlotOut: () => zoomPlot(2),
  editTrigger: () => openDialog('trigger'),
  exportHistory,
  clearHistory,
} satisfies Actions;
