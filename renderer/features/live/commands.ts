import { clamp } from '@shared/base/numbers';
import { call } from '../../platform/ipc';
import type { Actions } from '../../platform/run-command';
import { savePreferences, useSettings } from '../../platform/settings';
import { requireLiveChip } from '../../state/current-source';
import { selectedValue } from '../../state/named-values';
import { identifyChip } from '../../state/identify-chip';
import { currentPlace } from '../../state/navigation';
import { needsHost, needsReadableChip } from '../../state/obstacles';
import { refreshVisible } from '../../state/polling';

export const POLL_RATES = [0.5, 1, 2, 5, 10, 20, 30, 60];

function changeRate(direction: 1 | -1): void {
  const index = POLL_RATES.indexOf(useSettings.getState().pollHz) + direction;
  savePreferences({ pollHz: POLL_RATES[clamp(index, 0, POLL_RATES.length - 1)] });
}

async function readSelectedOnce(): Promise<void> {
  const source = requireLiveChip();
  await call('readOnce', { chip: source.chip.key, ...selectedValue(source).ref });
}

function needsSomethingToRead(): string | undefined {
  const { kind } = currentPlace();
  return kind === 'overlay' || kind === 'doctor' ? needsHost() : needsReadableChip();
}

export const LIVE_ACTIONS = {
  pollFaster: { run: () => changeRate(1) },
  pollSlower: { run: () => changeRate(-1) },
  refresh: { run: refreshVisible, obstacle: needsSomethingToRead },
  identify: { run: () => identifyChip(requireLiveChip().chip), obstacle: needsReadableChip },
  readOnce: { run: readSelectedOnce, obstacle: needsReadableChip },
} satisfies Actions;
