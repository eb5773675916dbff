import { PanelBottom, PanelLeft, PanelRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { count, grouped } from '@shared/base/text';
import { countRegisters } from '@shared/model/address-ranges';
import { useBisect } from '../features/bisect/store';
import { useWatch } from '../features/watch/store';
import { useKept } from '../features/writes/kept-edits';
import { CommandButton, ToggleButton } from '../platform/CommandButton';
import { useHost } from '../state/host';
import { useWatchItems } from '../state/pins';
import { useLive } from '../state/polling';
import { selectedRanges, useSelection } from '../state/selection';
import type { Source } from '../state/source';
import { useStream } from '../state/stream';
import { formatTime } from '../ui/format';
import { Legend } from './Legend';

function atRate(what: string, hz: number | undefined): string {
  return hz === undefined ? what : `${what} at ${hz.toFixed(hz < 100 ? 1 : 0)} Hz`;
}

/** Says what is being read again and again, and at what measured rate. */
function Reading(): ReactNode {
  const { polling, polled, achievedHz, lastReadAt } = useLive();
  const sampling = useWatch((state) => state.sampling);
  const sampleHz = useWatch((state) => state.achievedHz);
  const pins = useWatchItems().length;
  const parts = [
    polled > 0 && atRate(`${count(polled, 'register')} on screen`, achievedHz),
    sampling && pins > 0 && atRate(count(pins, 'pin'), sampleHz),
  ].filter(Boolean);
  if (parts.length > 0) return <span className="reading">Reading {parts.join(', and ')}</span>;
  if (polling) return <span>Live, but there is nothing on screen to read</span>;
  if (lastReadAt === undefined) return null;
  return <span>Not reading · last read {formatTime(lastReadAt)}</span>;
}

function Counts({ source }: { source: Source }): ReactNode {
  const selected = countRegisters(selectedRanges(source, useSelection(source)));
  const total = countRegisters(source.ranges);
  return (
    <>
      <span>{count(total, 'register')}</span>
      {selected > 1 && <span>{grouped(selected)} selected</span>}
    </>
  );
}

export function StatusBar({ source }: { source?: Source }): ReactNode {
  const inventory = useHost((state) => state.inventory);
  const streamed = useStream(({ running }) => running?.node);
  const isSearching = useBisect((state) => state.isRunning);
  const followsStarts = useKept((state) => state.followsStarts);
  return (
    <footer className="status-bar">
      <p>
        {/* A file may come from another machine, so the host is not named beside it. */}
        {inventory && !source?.file && (
          <span>{inventory.simulated ? 'Simulated hardware' : `Linux ${inventory.kernel}`}</span>
        )}
        {source && <Counts source={source} />}
        <Reading />
        {streamed && <span className="streaming">{streamed} is locked for other programs</span>}
      </p>
      {followsStarts && (
        <ToggleButton
          command="followStarts"
          className="small follows-starts"
          aria-label={undefined}
          title="Click to switch this off"
        >
          Kept edits follow each stream start
        </ToggleButton>
      )}
      {isSearching && (
        <CommandButton command="showBisect" className="small">
          Finding the cause
        </CommandButton>
      )}
      <Legend />
      <ToggleButton command="toggleTree" className="small plain">
        <PanelLeft />
      </ToggleButton>
      <ToggleButton command="toggleDock" className="small plain">
        <PanelBottom />
      </ToggleButton>
      <ToggleButton command="toggleInspector" className="small plain">
        <PanelRight />
      </ToggleButton>
    </footer>
  );
}
