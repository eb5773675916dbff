import type { ReactNode } from 'react';
import { COMMANDS, type CommandId } from '@shared/contract/commands';
import { MenuItem } from '../ui/Menu';
import { runCommand } from './run-command';

export function CommandItem({
  command,
  disabled,
}: {
  command: CommandId;
  disabled?: boolean;
}): ReactNode {
  const { label, keys } = COMMANDS[command];
  return (
    <MenuItem disabled={disabled} onSelect={() => runCommand(command)}>
      {label}
      <kbd>{keys}</kbd>
    </MenuItem>
  );
}
