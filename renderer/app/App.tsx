import './app.css';
import type { ReactNode } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import { HostBanner } from '../features/host/HostBanner';
import { DemoTips } from '../features/tips/DemoTips';
import { ChipTree } from '../features/tree/ChipTree';
import { ContextMenu } from '../platform/ContextMenu';
import { FoldingPanel } from '../platform/FoldingPanel';
import { Panes } from '../platform/Panes';
import { useCommandStates } from '../platform/run-command';
import { useSettings } from '../platform/settings';
import { useSource } from '../state/current-source';
import { useNavigation } from '../state/navigation';
import { useFiles } from '../state/open-files';
import { useIsHidden, usePanes } from '../state/panes';
import type { Source } from '../state/source';
import { Dialogs } from './Dialogs';
import { Dock } from './Dock';
import { SidePane } from './SidePane';
import { Stage } from './Stage';
import { StatusBar } from './StatusBar';
import { Toolbar } from './Toolbar';

const DOCK_TABS_HEIGHT = 32;
const NARROWEST_MIDDLE = 340;

function Sidebar(): ReactNode {
  return (
    <>
      <Panel id="tree" defaultSize={240} minSize={160} groupResizeBehavior="preserve-pixel-size">
        <div className="sidebar">
          <ChipTree />
          <DemoTips />
        </div>
      </Panel>
      <Separator aria-label="Resize the chip tree" />
    </>
  );
}

function StageAndSidePane({ source }: { source?: Source }): ReactNode {
  const sideTab = useNavigation((state) => state.sideTab);
  const isPictureLarge = usePanes((state) => state.isPictureLarge);
  return (
    <Panes id="stage" orientation="horizontal">
      <FoldingPanel
        id="middle"
        minSize={NARROWEST_MIDDLE}
        foldedSize={isPictureLarge ? NARROWEST_MIDDLE : undefined}
        unfoldedSize="66%"
      >
        <Stage source={source} />
      </FoldingPanel>
      {sideTab && (
        <>
          <Separator aria-label="Resize the picture" disabled={isPictureLarge} />
          <Panel id="side" defaultSize="34%" minSize={320}>
            <SidePane tab={sideTab} source={source} />
          </Panel>
        </>
      )}
    </Panes>
  );
}

function LowerPane(): ReactNode {
  const isOpen = useCommandStates((states) => states.toggleDock?.checked ?? false);
  const savedPercent = useSettings(({ panes }) => panes.work?.dock);
  const size = `${savedPercent ?? 28}%`;
  return (
    <>
      <Separator aria-label="Resize the lower pane" disabled={!isOpen} />
      <FoldingPanel
        id="dock"
        defaultSize={size}
        minSize={90}
        foldedSize={isOpen ? undefined : DOCK_TABS_HEIGHT}
        unfoldedSize={size}
      >
        <Dock isOpen={isOpen} />
      </FoldingPanel>
    </>
  );
}

export function App(): ReactNode {
  const source = useSource();
  const dragging = useFiles((state) => state.dragging);
  const hasSidePane = useNavigation((state) => state.sideTab !== undefined);
  const isTreeHidden = useIsHidden('tree');
  return (
    <div className="app">
      <Toolbar />
      <HostBanner />
      <main>
        <Panes id="main" orientation="horizontal">
          {!isTreeHidden && <Sidebar />}
          <Panel id="work" minSize={hasSidePane ? 662 : 600}>
            <Panes id="work" orientation="vertical">
              <Panel id="stage" minSize={200}>
                <StageAndSidePane source={source} />
              </Panel>
              <LowerPane />
            </Panes>
          </Panel>
        </Panes>
      </main>
      <StatusBar source={source} />
      <ContextMenu />
      <Dialogs source={source} />
      {dragging && <div className="drop-target">Drop to open</div>}
    </div>
  );
}
