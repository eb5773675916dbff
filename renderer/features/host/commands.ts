import { isBoard, type BoardHost, type Host } from '@shared/model/host';
import { call } from '../../platform/ipc';
import { dismissNotices, notify } from '../../platform/notices';
import type { Action, Actions } from '../../platform/run-command';
import { toggleKeepPowered } from '../../state/chip-settings';
import { currentSource, requireLiveChip } from '../../state/current-source';
import { useHost } from '../../state/host';
import { goToPlace, openDialog } from '../../state/navigation';
import { needsChip, needsHost } from '../../state/obstacles';

export function connect(host: Host): Promise<void> {
  return call('connect', { host });
}

async function authorise(): Promise<void> {
  const text = 'Waiting for your password. The window itself stays unprivileged.';
  notify(text, 'info', { lasting: true });
  await connect({ kind: 'root' }).finally(() => dismissNotices((notice) => notice.text === text));
}

function rescan(): Promise<void> {
  const needsPassword = useHost.getState().host.kind === 'root' && needsHost();
  return needsPassword ? authorise() : call('rescan', {});
}

function using(kind: Host['kind'], run: () => unknown): Action {
  return { run, checked: () => useHost.getState().host.kind === kind };
}

function needsPowerManagement(): string | undefined {
  const { power } = requireLiveChip().chip;
  if (power?.by === 'stream') return 'On this board only a stream keeps the chip powered';
  return power ? undefined : "This chip's driver has no runtime power management";
}

export const HOST_ACTIONS = {
  rescan: { run: rescan },
  useLocal: using('local', () => connect({ kind: 'local' })),
  authorise: using('root', authorise),
  useSsh: using('ssh', () => openDialog('ssh')),
  useCommand: using('command', () => openDialog('command')),
  authoriseBoard: {
    run: () => connect({ ...(useHost.getState().host as BoardHost), asRoot: true }),
    obstacle: () => (isBoard(useHost.getState().host) ? undefined : 'Connect to a board first'),
  },
  useDemo: using('demo', () => connect({ kind: 'demo' })),
  addChip: { run: () => openDialog('addChip'), obstacle: needsHost },
  doctor: { run: () => goToPlace({ kind: 'doctor' }), obstacle: needsHost },
  keepPowered: {
    run: () => toggleKeepPowered(requireLiveChip().chip),
    obstacle: () => needsChip() ?? needsHost() ?? needsPowerManagement(),
    checked: () => currentSource()?.chip?.power?.kept === true,
  },
} satisfies Actions;
