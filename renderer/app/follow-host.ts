import { hostId, type HostState } from '@shared/model/host';
import { allChips } from '@shared/model/inventory';
import { stopSampling } from '../features/watch/sampling';
import { clearHistory } from '../features/watch/store';
import { call } from '../platform/ipc';
import { notify } from '../platform/notices';
import {
  accessPath,
  forgetLiveCells,
  liveCells,
  outdateLiveCells,
} from '../state/cells/live-cells';
import { useHost } from '../state/host';
import { goToPlace, useNavigation } from '../state/navigation';
import { useLive } from '../state/polling';
import { useWrites } from '../state/write-log';

/** Takes in the host's state, and drops whatever belonged to an earlier host or engine. */
export function applyHostState({ host, status, failure, inventory }: HostState): void {
  const before = useHost.getState();
  const newHost = hostId(host) !== hostId(before.host);
  if (newHost) {
    forgetLiveCells();
    clearHistory();
    useLive.setState({ polling: false, lastReadAt: undefined });
    if (!('path' in useNavigation.getState().place)) goToPlace({ kind: 'welcome' });
  }
  if (status === 'connecting' || status === 'lost') {
    useWrites.setState({ allowed: false });
    stopSampling();
  }
  if (status !== 'ready') outdateLiveCells();

  const chips = inventory ? allChips(inventory) : [];
  const seenChips = new Map(newHost ? [] : before.seenChips);
  for (const chip of chips) {
    const earlier = seenChips.get(chip.key);
    if (earlier && accessPath(earlier) !== accessPath(chip)) liveCells(chip.key).clear();
    seenChips.set(chip.key, chip);
  }
  useHost.setState({ host, status, failure, inventory, seenChips });

  // Real hardware is not read until it is picked. The demo board may show itself at once.
  const firstSight = inventory?.simulated && (newHost || !before.inventory);
  const sensor = chips.find((chip) => chip.profile === 'demo-sensor');
  if (firstSight && sensor && useNavigation.getState().place.kind === 'welcome') {
    goToPlace({ kind: 'chip', key: sensor.key });
  }
}

export async function releaseDevices(): Promise<void> {
  useLive.setState({ polling: false });
  stopSampling();
  goToPlace({ kind: 'welcome' });
  await call('release', {});
  notify(
    'All device nodes are closed, so drivers can be unloaded. Using a chip opens its node again.',
  );
}
