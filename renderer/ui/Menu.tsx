import { Check, ChevronDown } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';

type MenuProps = { icon?: ReactNode; label?: string } & ComponentProps<'button'>;

/** A button that opens a drop-down menu. If it has only an icon, give it an `aria-label`. */
export function Menu({ icon, label, children, ...button }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger {...button}>
        {icon}
        {label && <span className="label">{label}</span>}
        {label && <ChevronDown className="muted" />}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={4} collisionPadding={8}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export const MenuSeparator = DropdownMenu.Separator;

export interface MenuItemLook {
  label: string;
  /** Text shown at the item's right edge, usually its keyboard shortcut. */
  keys?: string;
  /** If set, the item is disabled, and this reason is its tooltip. */
  obstacle?: string;
  /** Whether the menu item has a check mark. Unset for an item that is not a toggle. */
  checked?: boolean;
}

export function MenuItem(props: MenuItemLook & { onSelect: () => void }): ReactNode {
  const { label, keys, obstacle, checked, onSelect } = props;
  const shared = { disabled: obstacle !== undefined, title: obstacle, textValue: label, onSelect };
  const content = (
    <>
      {checked && <Check className="mark" />}
      {label}
      {keys && <kbd>{keys}</kbd>}
    </>
  );
  if (checked === undefined) return <DropdownMenu.Item {...shared}>{content}</DropdownMenu.Item>;
  return (
    <DropdownMenu.CheckboxItem {...shared} checked={checked}>
      {content}
    </DropdownMenu.CheckboxItem>
  );
}
