import type { ReactNode } from 'react';
import { commandInfo, type CommandId } from '@shared/contract/commands';
import { MenuItem } from '../ui/Menu';
import { runCommand, useCommandStates } from './run-command';

export function CommandItem({ command }: { command: CommandId }): ReactNode {
  const { label, keys } = commandInfo(command);
  const state = useCommandStates((states) => states[command]);
  return <MenuItem {...{ label, keys }} {...state} onSelect={() => runCommand(command)} />;
}
