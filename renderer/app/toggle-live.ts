// Live is the one switch for all repeated reading: the registers on screen, and the pins.
import { stopSampling } from '../features/watch/sampling';
import { useWatch } from '../features/watch/store';
import { stateOfCommand, type Action } from '../platform/run-command';
import { useNavigation } from '../state/navigation';
import { needsReadableChip } from '../state/obstacles';
import { useLive } from '../state/polling';

function isLive(): boolean {
  return useLive.getState().polling || useWatch.getState().sampling;
}

function toggle(): void {
  const polling = !isLive();
  if (polling) useNavigation.setState({ resting: false });
  else stopSampling();
  useLive.setState({ polling, achievedHz: undefined });
}

export const TOGGLE_LIVE: Action = {
  run: toggle,
  obstacle: () =>
    isLive() || stateOfCommand('toggleWatch').obstacle === undefined
      ? undefined
      : needsReadableChip(),
  checked: isLive,
};
