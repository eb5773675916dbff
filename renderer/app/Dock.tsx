import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { FixButton } from '../features/host/FixButton';
import { TraceControls } from '../features/trace/TraceControls';
import { TracePanel } from '../features/trace/TracePanel';
import { WatchControls } from '../features/watch/WatchControls';
import { WatchPanel } from '../features/watch/WatchPanel';
import { KeptBar } from '../features/writes/KeptBar';
import { WriteControls } from '../features/writes/WriteControls';
import { WriteList } from '../features/writes/WriteList';
import { currentSource } from '../state/current-source';
import { useNavigation, type DockTab } from '../state/navigation';
import { showPane } from '../state/panes';
import { useTrace } from '../state/trace';
import { useWrites } from '../state/write-log';

/** The lower pane. Unless it `isOpen`, only its tabs are shown, and choosing one opens it. */
export function Dock({ isOpen }: { isOpen: boolean }): ReactNode {
  const tab = useNavigation((state) => state.dockTab);
  const writes = useWrites((state) => state.entries.length);
  const isTracing = useTrace((state) => state.isRunning);
  return (
    <Tabs.Root
      className="dock"
      value={isOpen ? tab : ''}
      activationMode={isOpen ? 'automatic' : 'manual'}
      onValueChange={(value) => {
        useNavigation.setState({ dockTab: value as DockTab });
        showPane('dock');
      }}
    >
      <div className="pane-header">
        <Tabs.List aria-label="Lower pane">
          <Tabs.Trigger value="watch">Watch</Tabs.Trigger>
          <Tabs.Trigger value="writes">
            Writes {writes > 0 && <span className="muted">{writes}</span>}
          </Tabs.Trigger>
          <Tabs.Trigger value="trace">
            Trace {isTracing && <span className="muted">on</span>}
          </Tabs.Trigger>
        </Tabs.List>
        <span className="spacer" />
        {isOpen && (
          <>
            {tab === 'watch' && <WatchControls />}
            {tab === 'trace' && <TraceControls />}
            {tab === 'writes' && <WriteControls />}
          </>
        )}
      </div>
      <Tabs.Content value="watch" className="watch-tab" data-tab="watch">
        <WatchPanel />
      </Tabs.Content>
      <Tabs.Content value="writes" className="writes" data-tab="writes">
        <KeptBar />
        <div className="scrolling">
          <WriteList />
        </div>
      </Tabs.Content>
      <Tabs.Content value="trace" className="trace-tab" data-tab="trace">
        <TracePanel
          fixOf={(failure) => <FixButton failure={failure} chip={currentSource()?.chip} />}
        />
      </Tabs.Content>
    </Tabs.Root>
  );
}
