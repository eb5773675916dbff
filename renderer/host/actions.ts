import type { Host } from '@shared/host';
import { call } from '../app/api';
import { goToPlace } from '../app/navigation';
import { notify } from '../app/notices';
import { useLive } from '../live/store';

export function connect(host: Host): Promise<void> {
  return call('connect', { host });
}

export async function releaseDevices(): Promise<void> {
  useLive.setState({ polling: false });
  goToPlace({ kind: 'welcome' });
  await call('release', {});
  notify(
    'All device nodes are closed, so drivers can be unloaded. Picking a chip opens its node again.',
  );
}
