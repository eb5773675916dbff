import type { ReactNode } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import { BaselineBar } from '../features/compare/BaselineBar';
import { CompareView } from '../features/compare/CompareView';
import { HexGrid } from '../features/grid/HexGrid';
import { CardView } from '../features/host/CardView';
import { Doctor } from '../features/host/Doctor';
import { FixButton } from '../features/host/FixButton';
import { Welcome } from '../features/host/Welcome';
import { Inspector } from '../features/inspector/Inspector';
import { NameTable } from '../features/maps/NameTable';
import { LiveOverlay, SavedOverlay } from '../features/overlay/OverlayViews';
import { RegistersView } from '../features/registers/RegistersView';
import { Panes } from '../platform/Panes';
import { useNavigation } from '../state/navigation';
import type { Source } from '../state/source';

/** The middle of the window. */
export function Stage({ source }: { source?: Source }): ReactNode {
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
        <RegistersView
          key={source.id}
          source={source}
          hex={<HexGrid source={source} />}
          names={<NameTable source={source} />}
          bar={<BaselineBar source={source} />}
          fixOf={(failure) => <FixButton failure={failure} chip={source.chip} />}
        />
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
