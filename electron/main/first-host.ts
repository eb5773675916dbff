import { isBoard, type Host } from '@shared/model/host';
import type { HostSession } from './host-session';
import type { LaunchOptions } from './launch-options';

/** The host that was asked for, or else the last one. No login and no password prompt comes unasked. */
export async function chooseFirstHost(
  session: HostSession,
  { host, device }: LaunchOptions,
  last: Host = { kind: 'local' },
): Promise<void> {
  const asked: Host | undefined = host ?? (device === undefined ? undefined : { kind: 'local' });
  if (!asked && (isBoard(last) || last.kind === 'root')) return session.waitFor(last);
  await session.connect(asked ?? last);
  const { state } = session;
  const nothingHere = state.host.kind === 'local' && state.inventory?.cards.length === 0;
  if (nothingHere) await session.connect({ kind: 'demo', standsIn: true });
}
