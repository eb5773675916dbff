import type { ComponentProps, ReactNode } from 'react';
import { commandInfo, type CommandId } from '@shared/contract/commands';
import { runCommand, useCommandStates } from './run-command';

export function CommandButton({
  command,
  ...props
}: { command: CommandId } & ComponentProps<'button'>): ReactNode {
  const { label, keys } = commandInfo(command);
  const obstacle = useCommandStates((states) => states[command]?.obstacle);
  return (
    <button
      type="button"
      title={obstacle ?? (keys ? `${label} (${keys})` : label)}
      disabled={obstacle !== undefined}
      onClick={() => runCommand(command)}
      {...props}
    />
  );
}
