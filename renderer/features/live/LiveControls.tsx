import { Pause, Play, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../../platform/CommandButton';
import { savePreferences, useSettings } from '../../platform/settings';
import { useLive } from '../../state/polling';
import { POLL_RATES } from './commands';

export function LiveControls(): ReactNode {
  const polling = useLive((state) => state.polling);
  const pollHz = useSettings((state) => state.pollHz);
  return (
    <>
      <CommandButton command="toggleLive" className="live-toggle" aria-pressed={polling}>
        {polling ? <Pause /> : <Play />}
        Live
      </CommandButton>
      <select
        aria-label="Poll rate"
        value={pollHz}
        onChange={(event) => savePreferences({ pollHz: Number(event.target.value) })}
      >
        {POLL_RATES.map((rate) => (
          <option key={rate} value={rate}>
            {rate} Hz
          </option>
        ))}
      </select>
      <CommandButton command="refresh" aria-label="Read again">
        <RefreshCw />
      </CommandButton>
    </>
  );
}
