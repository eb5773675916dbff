import type { Failure } from './failure';
import type { Inventory } from './model';

/** Where the hardware is. */
export type Host = { kind: 'local' } | { kind: 'demo' };

export interface HostState {
  host: Host;
  /** `stalled`: the engine is inside a call that has not returned. */
  status: 'connecting' | 'ready' | 'stalled' | 'lost';
  failure?: Failure;
  inventory?: Inventory;
}

/** Hosts with one id have the same chips, and share what is remembered about them. */
export function hostId(host: Host): string {
  return host.kind;
}

export function hostName(host: Host): string {
  return host.kind === 'demo' ? 'Demo board' : 'This machine';
}
