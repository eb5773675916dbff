import { hostId, type HostState } from '@shared/model/host';
import { allChips } from '@shared/model/inventory';
import { routeSignature } from '@shared/model/chip';
import { noteTraceEnded } from '../features/trace/recording';
import { stopSampling } from '../features/watch/sampling';
import { stopFollowingStarts } from '../features/writes/kept-edits';
import { call } from '../platform/ipc';
import { dismissNotices, notify } from '../platform/notices';
import { announce } from '../platform/store';
import { liveCells, outdateLiveCells } from '../state/cells/live-cells';
import { useHost } from '../state/host';
import { closeSidePane, currentPlace, goToPlace, placeId } from '../state/navigation';
import { latestSamples } from '../state/pins';
import { useLive } from '../state/polling';
import { stopStream } from '../state/stream';
import { returnToPlace } from './window-state';

/**
 * Stores the host state from the main process, and resets whatever belonged to the previous host or
 * engine.
 */
export function applyHostState({ host, status, failure, inventory, question }: HostState): void {
  const before = useHost.getState();
  const newHost = hostId(host) !== hostId(before.host);
  if (newHost || status === 'connecting' || status === 'lost') announce('engineEnded');
  if (newHost) {
    announce('hostChanged');
    // Warnings and failures about the previous host no longer apply.
    if (before.inventory?.cards.length) dismissNotices(({ tone }) => tone !== 'info');
    if (!('path' in currentPlace())) goToPlace({ kind: 'welcome' });
  }
  if (status !== 'ready') outdateLiveCells();
  else if (before.status !== 'ready')
    dismissNotices((notice) => notice.failure?.errno === 'ECONNRESET');

  const chips = inventory ? allChips(inventory) : [];
  const seenChips = new Map(newHost ? [] : before.seenChips);
  for (const chip of chips) {
    const earlier = seenChips.get(chip.key);
    if (earlier && routeSignature(earlier) !== routeSignature(chip)) {
      liveCells(chip.key).clear();
      latestSamples.clear();
    }
    seenChips.set(chip.key, chip);
  }
  useHost.setState({ host, status, failure, inventory, question, seenChips });

  returnToPlace();

  // Real hardware is not read until the user picks a chip. The demo sensor is safe to show at once.
  const firstSight = inventory?.simulated && (newHost || !before.inventory);
  const sensor = chips.find((chip) => chip.profile === 'demo-sensor');
  if (!firstSight || !sensor) return;
  const place = { kind: 'chip', key: sensor.key } as const;
  if (['welcome', placeId(place)].includes(placeId(currentPlace()))) goToPlace(place);
}

export async function releaseDevices(): Promise<void> {
  useLive.setState({ polling: false });
  stopSampling();
  stopStream();
  stopFollowingStarts();
  // Close the right pane (picture, pipeline or timing), which would open device nodes again
  // whenever the device list changes.
  closeSidePane();
  goToPlace({ kind: 'welcome' });
  await call('release', {});
  noteTraceEnded();
  notify(
    'All device nodes are closed, so drivers can be unloaded. Using a chip opens its node again.',
    'info',
    { holds: () => ['welcome', 'doctor'].includes(currentPlace().kind) },
  );
}
