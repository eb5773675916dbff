import { ChevronDown } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { COMMANDS, type CommandId } from '@shared/commands';
import { runCommand } from '../app/commands';

interface MenuProps {
  icon?: ReactNode;
  label: string;
  children: ReactNode;
}

export function Menu({ icon, label, children }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger>
        {icon}
        {label}
        <ChevronDown className="muted" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={4} collisionPadding={8}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function CommandItem({
  command,
  disabled,
}: {
  command: CommandId;
  disabled?: boolean;
}): ReactNode {
  const { label, keys } = COMMANDS[command];
  return (
    <DropdownMenu.Item disabled={disabled} onSelect={() => runCommand(command)}>
      {label}
      <kbd>{keys}</kbd>
    </DropdownMenu.Item>
  );
}

export const MenuSeparator = DropdownMenu.Separator;
export const MenuItem = DropdownMenu.Item;
