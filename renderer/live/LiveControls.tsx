import { Pause, Play, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { savePreferences, useSettings } from '../app/settings';
import { CommandButton } from '../ui/CommandButton';
import { POLL_RATES, useLive } from './store';

export function LiveControls({ disabled }: { disabled: boolean }): ReactNode {
  const polling = useLive((state) => state.polling);
  const pollHz = useSettings((state) => state.pollHz);
  return (
    <>
      <CommandButton
        command="toggleLive"
        className="live-toggle"
        aria-pressed={polling}
        disabled={disabled && !polling}
      >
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
