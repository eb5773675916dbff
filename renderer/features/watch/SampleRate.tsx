import type { ReactNode } from 'react';
import { useCommandStates } from '../../platform/run-command';
import { savePreferences, useSettings } from '../../platform/settings';

const RATES = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

/** The choice of the watch list's rate, which is shown only while something is pinned. */
export function SampleRate(): ReactNode {
  const watchHz = useSettings((state) => state.watchHz);
  const canSample = useCommandStates((states) => states.toggleWatch?.obstacle === undefined);
  if (!canSample) return null;
  return (
    <select
      aria-label="Sample rate"
      title="How often Live reads the pinned values"
      value={watchHz}
      onChange={({ target }) => savePreferences({ watchHz: Number(target.value) })}
    >
      {RATES.map((rate) => (
        <option key={rate} value={rate}>
          Pins {rate} Hz
        </option>
      ))}
    </select>
  );
}
