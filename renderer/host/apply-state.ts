import { hostId, type HostState } from '@shared/host';
import { allChips } from '@shared/model';
import { goToPlace, useNavigation } from '../app/navigation';
import { useLive } from '../live/store';
import { accessPath, forgetLiveCells, liveCells, outdateLiveCells } from '../registers/live-cells';
import { stopSampling } from '../watch/sampling';
import { clearHistory } from '../watch/store';
import { useWrites } from '../writes/store';
import { useHost } from './store';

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
