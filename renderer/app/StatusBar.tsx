import type { ReactNode } from 'react';
import { countRegisters } from '@shared/ranges';
import { count, grouped } from '@shared/text';
import { selectedRanges } from '../grid/actions';
import { useSelection } from '../grid/store';
import { useHost } from '../host/store';
import { useLive } from '../live/store';
import type { Source } from '../registers/source';
import { formatTime } from '../ui/format';
import { useSettings } from './settings';

const LEGEND = [
  ['unread', '··'],
  ['live', '4f'],
  ['changed', '4f'],
  ['stale', '4f'],
  ['failed', '!!'],
  ['skipped', '--'],
] as const;

function Pace(): ReactNode {
  const { polling, achievedHz, lastReadAt } = useLive();
  const pollHz = useSettings((state) => state.pollHz);
  if (polling) {
    const achieved = achievedHz === undefined ? '–' : `${achievedHz.toFixed(1)} Hz`;
    return (
      <span>
        Live: {achieved} of {pollHz} Hz
      </span>
    );
  }
  return <span>Not polling{lastReadAt ? ` · last read ${formatTime(lastReadAt)}` : ''}</span>;
}

function Counts({ source }: { source: Source }): ReactNode {
  const selected = countRegisters(selectedRanges(source, useSelection(source)));
  const total = source.saved?.registers.addresses.length ?? countRegisters(source.ranges);
  return (
    <>
      <span>{count(total, 'register')}</span>
      {selected > 1 && <span>{grouped(selected)} selected</span>}
    </>
  );
}

export function StatusBar({ source }: { source?: Source }): ReactNode {
  const inventory = useHost((state) => state.inventory);
  return (
    <footer className="status-bar">
      {inventory && (
        <span>{inventory.simulated ? 'Simulated hardware' : `Linux ${inventory.kernel}`}</span>
      )}
      {source && <Counts source={source} />}
      {source?.chip?.readable && source.ranges.length > 0 && <Pace />}
      <div className="legend" aria-hidden>
        {LEGEND.map(([state, sample]) => (
          <div key={state}>
            <samp className="value" data-state={state}>
              {sample}
            </samp>
            {state}
          </div>
        ))}
      </div>
    </footer>
  );
}
