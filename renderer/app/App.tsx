import './app.css';
import type { ReactNode } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import { HostBanner } from '../features/host/HostBanner';
import { DemoTips } from '../features/tips/DemoTips';
import { ChipTree } from '../features/tree/ChipTree';
import { ContextMenu } from '../platform/ContextMenu';
import { Panes } from '../platform/Panes';
import { useSource } from '../state/current-source';
import { useNavigation } from '../state/navigation';
import { useFiles } from '../state/open-files';
import { Dialogs } from './Dialogs';
import { Dock } from './Dock';
import { Notices } from './Notices';
import { SidePane } from './SidePane';
import { Stage } from './Stage';
import { StatusBar } from './StatusBar';
import { Toolbar } from './Toolbar';

export function App(): ReactNode {
  const source = useSource();
  const dragging = useFiles((state) => state.dragging);
  const sideTab = useNavigation((state) => state.sideTab);
  return (
    <div className="app">
      <Toolbar />
      <HostBanner />
      <main>
        <Panes id="main" orientation="horizontal">
          <Panel
            id="tree"
            defaultSize={240}
            minSize={160}
            groupResizeBehavior="preserve-pixel-size"
          >
            <div className="sidebar">
              <ChipTree />
              <DemoTips />
              <Notices source={source} />
            </div>
          </Panel>
          <Separator aria-label="Resize the chip tree" />
          <Panel id="work" minSize={sideTab ? 662 : 600}>
            <Panes id="work" orientation="vertical">
              <Panel id="stage" minSize={200}>
                <Panes id="stage" orientation="horizontal">
                  <Panel id="middle" minSize={340}>
                    <Stage source={source} />
                  </Panel>
                  {sideTab && (
                    <>
                      <Separator aria-label="Resize the picture" />
                      <Panel id="side" defaultSize="40%" minSize={320}>
                        <SidePane tab={sideTab} source={source} />
                      </Panel>
                    </>
                  )}
                </Panes>
              </Panel>
              <Separator aria-label="Resize the lower pane" />
              <Panel id="dock" defaultSize="31%" minSize={32}>
                <Dock />
              </Panel>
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
