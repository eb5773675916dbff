import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../../platform/CommandButton';
import { CommandItem } from '../../platform/CommandItem';
import { useWrites } from '../../state/write-log';
import { Menu } from '../../ui/Menu';

export function WriteControls(): ReactNode {
  const isEmpty = useWrites(({ entries }) => entries.length === 0);
  if (isEmpty) return null;
  return (
    <>
      <CommandButton command="keepEdits" className="small">
        Keep my edits
      </CommandButton>
      <CommandButton command="writesAsCode" className="small">
        As code…
      </CommandButton>
      <Menu icon={<Ellipsis />} className="small plain" aria-label="More for the writes">
        <CommandItem command="clearWrites" />
      </Menu>
    </>
  );
}
