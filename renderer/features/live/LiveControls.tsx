import { Pause, Play, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../../platform/CommandButton';
import { useCommandStates } from '../../platform/run-command';
import { savePreferences, useSettings } from '../../platform/settings';
import { POLL_RATES } from './commands';

/** The Live switch and its rates. `children` is the choice of the watch list's rate. */
export function LiveControls({ children }: { children: ReactNode }): ReactNode {
  const isLive = useCommandStates((states) => states.toggleLive?.checked ?? false);
  const pollHz = useSettings((state) => state.pollHz);
  return (
    <>
      <CommandButton command="toggleLive" className="live-toggle" aria-pressed={isLive}>
        {isLive ? <Pause /> : <Play />}
        Live
      </CommandButton>
      <select
        aria-label="Poll rate"
        title="How often Live reads the registers on screen"
        value={pollHz}
        onChange={(event) => savePreferences({ pollHz: Number(event.target.value) })}
      >
        {POLL_RATES.map((rate) => (
          <option key={rate} value={rate}>
            Screen {rate} Hz
          </option>
        ))}
      </select>
      {children}
      <CommandButton command="refresh" aria-label="Read again">
        <RefreshCw />
      </CommandButton>
    </>
  );
}
