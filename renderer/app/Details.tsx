import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { ControlsPanel } from '../features/controls/ControlsPanel';
import { FixButton } from '../features/host/FixButton';
import { Inspector } from '../features/inspector/Inspector';
import { showDetails, showRegisters, usePanes, type DetailTab } from '../state/panes';
import type { Source } from '../state/source';

interface DetailsProps {
  source: Source;
  /** Set if there is no room beside the registers, which then become a tab of this pane. */
  registers?: ReactNode;
}

/** The pane with the inspector and, for a live chip, its V4L2 controls. */
export function Details({ source, registers }: DetailsProps): ReactNode {
  const { chip } = source;
  const detailTab = usePanes((state) => (chip ? state.detailTab : 'inspector'));
  const isBehind = usePanes((state) => registers !== undefined && !state.areDetailsInFront);
  if (!chip && registers === undefined) return <Inspector source={source} />;
  return (
    <Tabs.Root
      className="dock details"
      value={isBehind ? 'registers' : detailTab}
      onValueChange={(tab) =>
        tab === 'registers' ? showRegisters() : showDetails(tab as DetailTab)
      }
    >
      <div className="pane-header">
        <Tabs.List aria-label="Details">
          {registers !== undefined && <Tabs.Trigger value="registers">Registers</Tabs.Trigger>}
          <Tabs.Trigger value="inspector">Inspector</Tabs.Trigger>
          {chip && <Tabs.Trigger value="controls">Controls</Tabs.Trigger>}
        </Tabs.List>
      </div>
      {registers !== undefined && (
        <Tabs.Content value="registers" tabIndex={-1}>
          {registers}
        </Tabs.Content>
      )}
      <Tabs.Content value="inspector" tabIndex={-1}>
        <Inspector source={source} />
      </Tabs.Content>
      {chip && (
        <Tabs.Content value="controls" tabIndex={-1}>
          <ControlsPanel
            key={source.id}
            source={{ ...source, chip }}
            fixOf={(failure) => <FixButton failure={failure} chip={chip} />}
          />
        </Tabs.Content>
      )}
    </Tabs.Root>
  );
}
