import './app.css';
import type { ReactNode } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import { CompareView } from '../compare/CompareView';
import { useFiles } from '../files/store';
import { CardView } from '../host/CardView';
import { Doctor } from '../host/Doctor';
import { HostBanner } from '../host/HostBanner';
import { Welcome } from '../host/Welcome';
import { Inspector } from '../inspector/Inspector';
import { LiveOverlay, SavedOverlay } from '../overlay/OverlayViews';
import { RegistersView } from '../registers/RegistersView';
import { useSource, type Source } from '../registers/source';
import { ChipTree } from '../tree/ChipTree';
import { Panes } from '../ui/Panes';
import { Dialogs } from './Dialogs';
import { Dock } from './Dock';
import { useNavigation } from './navigation';
import { Notices } from './Notices';
import { StatusBar } from './StatusBar';
import { Toolbar } from './Toolbar';

function Stage({ source }: { source?: Source }): ReactNode {
  const place = useNavigation((state) => state.place);
  if (place.kind === 'doctor') return <Doctor />;
  if (place.kind === 'compare') return <CompareView />;
  if (place.kind === 'card') return <CardView cardKey={place.key} />;
  if (place.kind === 'overlay') return <LiveOverlay device={place.device} />;
  if (place.kind === 'savedOverlay') return <SavedOverlay path={place.path} index={place.index} />;
  if (!source) return <Welcome />;
  return (
    <Panes id="registers" orientation="horizontal">
      <Panel id="grid" minSize={340}>
        <RegistersView key={source.id} source={source} />
      </Panel>
      <Separator aria-label="Resize the inspector" />
      <Panel
        id="inspector"
        defaultSize={300}
        minSize={250}
        groupResizeBehavior="preserve-pixel-size"
      >
        <Inspector source={source} />
      </Panel>
    </Panes>
  );
}

export function App(): ReactNode {
  const source = useSource();
  const dragging = useFiles((state) => state.dragging);
  return (
    <div className="app">
      <Toolbar source={source} />
      <HostBanner />
      <main>
        <Panes id="main" orientation="horizontal">
          <Panel
            id="tree"
            defaultSize={240}
            minSize={160}
            groupResizeBehavior="preserve-pixel-size"
          >
            <ChipTree />
          </Panel>
          <Separator aria-label="Resize the chip tree" />
          <Panel id="work" minSize={600}>
            <Panes id="work" orientation="vertical">
              <Panel id="stage" minSize={200}>
                <Stage source={source} />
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
      <Notices />
      <Dialogs source={source} />
      {dragging && <div className="drop-target">Drop to open</div>}
    </div>
  );
}
