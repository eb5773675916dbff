import type { CommandId } from '@shared/contract/commands';
import { reporting } from './notices';

/** What some of the window's commands do. */
export type Actions = Partial<Record<CommandId, () => unknown>>;

let actions: Required<Actions>;

/** The shell hands over every feature's actions, so that any feature can run another's. */
export function installActions(all: Required<Actions>): void {
  actions = all;
}

export function runCommand(command: CommandId): void {
  // A dialog is about what is on screen now, so nothing may change beneath it.
  if (command !== 'quit' && document.querySelector('dialog[open]')) return;
  reporting(new Promise((resolve) => resolve(actions[command]())));
}
