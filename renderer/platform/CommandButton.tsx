import type { ComponentProps, ReactNode } from 'react';
import { COMMANDS, type CommandId } from '@shared/contract/commands';
import { runCommand } from './run-command';

export function CommandButton({
  command,
  ...props
}: { command: CommandId } & ComponentProps<'button'>): ReactNode {
  const { label, keys } = COMMANDS[command];
  return (
    <button
      type="button"
      title={`${label} (${keys})`}
      onClick={() => runCommand(command)}
      {...props}
    />
  );
}
