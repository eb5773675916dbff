import type { Failure } from '../base/failure';
import type { Inventory } from './inventory';

/** Where the hardware is. `root` is this machine, through the root helper. */
export type Host =
  | { kind: 'local' }
  | { kind: 'root' }
  /** `standsIn`: nobody chose it, but this machine has no device. */
  | { kind: 'demo'; standsIn?: boolean }
  | { kind: 'ssh'; target: string };

export interface HostState {
  host: Host;
  /**
   * `waiting`: it is remembered from before a restart, and is connected to only on request.
   * `stalled`: the engine is inside a call that has not returned, or the link is silent.
   */
  status: 'waiting' | 'connecting' | 'ready' | 'stalled' | 'lost';
  failure?: Failure;
  inventory?: Inventory;
}

/** Hosts with one id have the same chips, and share what is remembered about them. */
export function hostId(host: Host): string {
  if (host.kind === 'ssh') return `ssh:${host.target}`;
  return host.kind === 'demo' ? 'demo' : 'local';
}

export function hostName(host: Host): string {
  if (host.kind === 'ssh') return host.target;
  return { local: 'This machine', root: 'This machine, as root', demo: 'Demo board' }[host.kind];
}
