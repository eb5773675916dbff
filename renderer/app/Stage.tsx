import { memo, useRef, type ReactNode } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import type { Failure } from '@shared/base/failure';
import type { Measuring } from '@shared/model/picture/frame';
import type { Chip } from '@shared/model/chip';
import { BisectView } from '../features/bisect/BisectView';
import { BaselineBar } from '../features/compare/BaselineBar';
import { CompareView } from '../features/compare/CompareView';
import { FilterBar, FilterMenu } from '../features/find/FilterBar';
import { FindBar } from '../features/find/FindBar';
import { HexGrid } from '../features/grid/HexGrid';
import { CardView } from '../features/host/CardView';
import { Doctor } from '../features/host/Doctor';
import { FixButton } from '../features/host/FixButton';
import { Welcome } from '../features/host/Welcome';
import { NameTable } from '../features/maps/NameTable';
import { LiveOverlay, SavedOverlay } from '../features/overlay/OverlayViews';
import { usePicture } from '../features/picture/store';
import { SavedPipeline } from '../features/pipeline/PipelineViews';
import { ReceiverView } from '../features/receiver/ReceiverView';
import { RegistersView } from '../features/registers/RegistersView';
import { ReportView } from '../features/report/ReportView';
import { ApplyView } from '../features/sequence/ApplyView';
import { applyDifferences } from '../features/sequence/commands';
import { ProgramView } from '../features/sequence/ProgramView';
import { FileEvents } from '../features/trace/FileEvents';
import { keep } from '../features/writes/kept-edits';
import { Panes } from '../platform/Panes';
import { useNavigation } from '../state/navigation';
import { useIsHidden } from '../state/panes';
import type { Source } from '../state/source';
import { useView } from '../state/view';
import { useSize } from '../ui/use-size';
import { Details } from './Details';
import { Notices } from './Notices';

const NARROWEST_GRID = 340;
const NARROWEST_INSPECTOR = 250;

function fixOf(failure: Failure, chip?: Chip): ReactNode {
  return <FixButton failure={failure} chip={chip} />;
}

function measuring(): Measuring {
  const { region, overrides } = usePicture.getState();
  return { region, overrides };
}

function Registers({ source }: { source: Source }): ReactNode {
  return (
    <RegistersView
      key={source.id}
      source={source}
      views={{
        hex: <HexGrid source={source} />,
        names: <NameTable source={source} />,
        trace: <FileEvents source={source} />,
        program: <ProgramView source={source} />,
      }}
      tools={<FilterMenu source={source} />}
      bars={
        <>
          <BaselineBar source={source} />
          <FilterBar source={source} />
          <FindBar source={source} />
        </>
      }
      fixOf={(failure) => fixOf(failure, source.chip)}
    />
  );
}

function SourceView({ source, isCramped }: { source: Source; isCramped: boolean }): ReactNode {
  const isAlone = useIsHidden('inspector');
  // The Program and Trace views have no register inspector: it shows a register's final value,
  // which may differ from the value in the selected row.
  if (['program', 'trace'].includes(useView(source))) return <Registers source={source} />;
  if (isCramped && !isAlone)
    return <Details source={source} registers={<Registers source={source} />} />;
  return (
    <Panes id="registers" orientation="horizontal">
      <Panel id="grid" minSize={NARROWEST_GRID}>
        <Registers source={source} />
      </Panel>
      {!isAlone && (
        <>
          <Separator aria-label="Resize the inspector" />
          <Panel
            id="inspector"
            defaultSize={280}
            minSize={NARROWEST_INSPECTOR}
            groupResizeBehavior="preserve-pixel-size"
          >
            <Details source={source} />
          </Panel>
        </>
      )}
    </Panes>
  );
}

interface PlaceViewProps {
  source?: Source;
  isCramped: boolean;
}

// Memoised, since the stage renders again whenever its size changes.
const PlaceView = memo(function PlaceView({ source, isCramped }: PlaceViewProps): ReactNode {
  const place = useNavigation((state) => state.place);
  if (place.kind === 'doctor') return <Doctor />;
  if (place.kind === 'compare') return <CompareView onApply={applyDifferences} />;
  if (place.kind === 'bisect')
    return <BisectView measuring={measuring} onKeep={keep} fixOf={fixOf} />;
  if (place.kind === 'card') return <CardView cardKey={place.key} />;
  if (place.kind === 'receiver') return <ReceiverView cardKey={place.key} fixOf={fixOf} />;
  if (place.kind === 'overlay') return <LiveOverlay device={place.device} />;
  if (place.kind === 'savedOverlay') return <SavedOverlay path={place.path} index={place.index} />;
  if (place.kind === 'savedPipeline') return <SavedPipeline path={place.path} />;
  if (place.kind === 'report') return <ReportView key={place.path} path={place.path} />;
  if (!source) return <Welcome />;
  if (place.kind !== 'apply') return <SourceView source={source} isCramped={isCramped} />;
  return <ApplyView source={source} fixOf={fixOf} />;
});

/** The window's main area. If the right pane leaves no room for the inspector, that becomes a tab. */
export function Stage({ source }: { source?: Source }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const { width } = useSize(element);
  const hasSidePane = useNavigation(({ sideTab }) => sideTab !== undefined);
  return (
    <div ref={element} className="stage">
      <div className="place">
        <PlaceView
          source={source}
          isCramped={hasSidePane && width <= NARROWEST_GRID + NARROWEST_INSPECTOR}
        />
      </div>
      <Notices source={source} />
    </div>
  );
}
