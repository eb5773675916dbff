import type { Failure } from '../base/failure';
import type { Inventory } from './inventory';
import type { Question } from './question';

/** `command` is run by `sh`, and gives the board's shell on its stdin and stdout. */
export type BoardHost = ({ kind: 'ssh'; target: string } | { kind: 'command'; command: string }) & {
  /** Through sudo, even if that asks for a password. */
  asRoot?: boolean;
};

/** Where the hardware is. `root` is this machine, through the root helper. */
export type Host =
  | { kind: 'local' }
  | { kind: 'root' }
  /** `standsIn`: nobody chose it, but this machine has no device. */
  | { kind: 'demo'; standsIn?: boolean }
  | BoardHost;

export interface HostState {
  host: Host;
  /**
   * `waiting`: it is remembered from before a restart, and is connected to only on request.
   * `stalled`: the engine is inside a call that has not returned, or the link is silent.
   */
  status: 'waiting' | 'connecting' | 'ready' | 'stalled' | 'lost';
  failure?: Failure;
  inventory?: Inventory;
  /** What a login is waiting for. */
  question?: Question & { id: number };
}

export function isBoard(host: Host): host is BoardHost {
  return host.kind === 'ssh' || host.kind === 'command';
}

export function boardName(host: BoardHost): string {
  return host.kind === 'ssh' ? host.target : host.command;
}

/** Whether connecting to it asks for the password that makes one root. */
export function isAuthorised(host: Host): boolean {
  return host.kind === 'root' || (isBoard(host) && host.asRoot === true);
}

/** Hosts with one id have the same chips, and share what is remembered about them. */
export function hostId(host: Host): string {
  if (isBoard(host)) return `${host.kind}:${boardName(host)}`;
  return host.kind === 'demo' ? 'demo' : 'local';
}

export function hostName(host: Host): string {
  if (isBoard(host)) return boardName(host) + (host.asRoot ? ', as root' : '');
  return { local: 'This machine', root: 'This machine, as root', demo: 'Demo board' }[host.kind];
}
