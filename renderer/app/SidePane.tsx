import { Maximize2, X } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useEffect, type ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { hostId } from '@shared/model/host';
import { FixButton } from '../features/host/FixButton';
import { PicturePanel } from '../features/picture/PicturePanel';
import { LivePipeline } from '../features/pipeline/PipelineViews';
import { TimingPanel } from '../features/timing/TimingPanel';
import { CommandButton, ToggleButton } from '../platform/CommandButton';
import { listCaptureNodes } from '../state/capture-nodes';
import { useHost } from '../state/host';
import { useNavigation, type SideTab } from '../state/navigation';
import type { Source } from '../state/source';
import { useStream } from '../state/stream';

function useListedNodes(): void {
  const devices = useHost(({ host, status, inventory }) =>
    status === 'ready'
      ? JSON.stringify([
          hostId(host),
          inventory?.cards.map(({ nodes, chips }) => [nodes, chips.length]),
        ])
      : undefined,
  );
  useEffect(() => {
    if (devices !== undefined) void listCaptureNodes();
  }, [devices]);
}

export function SidePane({ tab, source }: { tab: SideTab; source?: Source }): ReactNode {
  useListedNodes();
  const isStreaming = useStream(({ running }) => running !== undefined);
  const fixOf = (failure: Failure): ReactNode => (
    <FixButton failure={failure} chip={source?.chip} />
  );
  return (
    <Tabs.Root
      className="dock side-pane"
      value={tab}
      onValueChange={(value) => useNavigation.setState({ sideTab: value as SideTab })}
    >
      <div className="pane-header">
        <Tabs.List aria-label="Right pane">
          <Tabs.Trigger value="picture">
            Picture {isStreaming && <span className="muted">on</span>}
          </Tabs.Trigger>
          <Tabs.Trigger value="pipeline">Pipeline</Tabs.Trigger>
          <Tabs.Trigger value="timing">Timing</Tabs.Trigger>
        </Tabs.List>
        <span className="spacer" />
        <ToggleButton command="enlargePicture" className="small plain">
          <Maximize2 />
        </ToggleButton>
        <CommandButton
          command="togglePane"
          className="small plain"
          aria-label="Close the pane"
          title="Close the pane, and stop the stream"
        >
          <X />
        </CommandButton>
      </div>
      <Tabs.Content value="picture" data-tab="picture">
        <PicturePanel fixOf={fixOf} />
      </Tabs.Content>
      <Tabs.Content value="pipeline" data-tab="pipeline">
        <LivePipeline />
      </Tabs.Content>
      <Tabs.Content value="timing" data-tab="timing">
        {source?.chip ? (
          <TimingPanel source={{ ...source, chip: source.chip }} fixOf={fixOf} />
        ) : (
          <p className="hint">Pick a sensor on the left to see its timing.</p>
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}
