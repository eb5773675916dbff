import { Crosshair, Download, Eraser, Pause, Sigma, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { grouped } from '@shared/base/text';
import { CommandButton } from '../../platform/CommandButton';
import { useWatch } from './store';
import { useTimeline } from './timeline';

const PLOT_BUTTONS = [
  ['zoomPlotOut', 'Zoom out', ZoomOut],
  ['zoomPlotIn', 'Zoom in', ZoomIn],
  ['exportHistory', 'Export CSV', Download],
  ['clearHistory', 'Clear the history', Eraser],
] as const;

function MissedTicks(): ReactNode {
  const { sampling, missed } = useWatch();
  return (
    <span className="muted subtitle" id="watch-pace">
      {(sampling || missed > 0) && `${grouped(missed)} missed`}
    </span>
  );
}

export function WatchControls(): ReactNode {
  const sampling = useWatch((state) => state.sampling);
  const paused = useTimeline((state) => state.pausedAt !== undefined);
  const trigger = useWatch(
    ({ trigger, triggeredAt }) => trigger && (triggeredAt === undefined ? 'set' : 'fired'),
  );
  return (
    <>
      <MissedTicks />
      {trigger === 'fired' && !sampling && (
        <CommandButton command="toggleWatch" className="small">
          Arm again
        </CommandButton>
      )}
      <CommandButton command="editTrigger" className="small" aria-pressed={trigger !== undefined}>
        <Crosshair />
        Trigger{trigger && ` ${trigger}`}
      </CommandButton>
      <CommandButton command="addFormula" className="small" aria-label="Formula">
        <Sigma />
        <span className="roomy">Formula</span>
      </CommandButton>
      <CommandButton
        command="pausePlot"
        className="small plain"
        aria-label="Pause the plot"
        aria-pressed={paused}
      >
        <Pause />
      </CommandButton>
      {PLOT_BUTTONS.map(([command, label, Icon]) => (
        <CommandButton key={command} command={command} className="small plain" aria-label={label}>
          <Icon />
        </CommandButton>
      ))}
    </>
  );
}
