import type { Host } from '@shared/model/host';
import { call } from '../../platform/ipc';
import { notify } from '../../platform/notices';
import type { Actions } from '../../platform/run-command';
import { toggleKeepPowered } from '../../state/chip-settings';
import { requireLiveChip } from '../../state/current-source';
import { goToPlace, openDialog } from '../../state/navigation';

export function connect(host: Host): Promise<void> {
  return call('connect', { host });
}

function authorise(): Promise<void> {
  notify('Waiting for your password. The window itself stays unprivileged.');
  return connect({ kind: 'root' });
}

export const HOST_ACTIONS = {
  rescan: () => call('rescan', {}),
  useLocal: () => connect({ kind: 'local' }),
  authorise,
  useSsh: () => openDialog('ssh'),
  useDemo: () => connect({ kind: 'demo' }),
  addChip: () => openDialog('addChip'),
  doctor: () => goToPlace({ kind: 'doctor' }),
  keepPowered: () => toggleKeepPowered(requireLiveChip().chip),
} satisfies Actions;
