import { Camera, GitCompareArrows, Lock, PencilLine, Tags } from 'lucide-react';
import type { ReactNode } from 'react';
import { HostMenu } from '../features/host/HostMenu';
import { LiveControls } from '../features/live/LiveControls';
import { CommandButton } from '../platform/CommandButton';
import { CommandItem } from '../platform/CommandItem';
import type { Source } from '../state/source';
import { useWrites } from '../state/write-log';
import { Menu, MenuSeparator } from '../ui/Menu';

export function Toolbar({ source }: { source?: Source }): ReactNode {
  const allowed = useWrites((state) => state.allowed);
  const noChip = !source?.chip;
  return (
    <header className="toolbar">
      <HostMenu />
      <span className="spacer" />
      <LiveControls disabled={!source?.chip?.readable} />
      <span className="divider" />
      <CommandButton command="toggleWrites" className="write-guard" aria-pressed={allowed}>
        {allowed ? <PencilLine /> : <Lock />}
        Writes: {allowed ? 'on' : 'off'}
      </CommandButton>
      <span className="divider" />
      <Menu icon={<Tags />} label="Map">
        <CommandItem command="loadMap" disabled={noChip} />
        <CommandItem command="editRegister" disabled={noChip} />
        <CommandItem command="saveMap" disabled={noChip} />
        <CommandItem command="forgetMap" disabled={noChip} />
      </Menu>
      <Menu icon={<Camera />} label="Snapshot">
        <CommandItem command="exportChip" disabled={noChip} />
        <CommandItem command="exportSelection" disabled={noChip} />
        <CommandItem command="exportDevice" />
        <CommandItem command="selectionAsCode" disabled={!source} />
        <CommandItem command="setBaseline" disabled={noChip} />
        <MenuSeparator />
        <CommandItem command="openFile" />
        <CommandItem command="paste" />
      </Menu>
      <CommandButton command="compare">
        <GitCompareArrows />
        Compare
      </CommandButton>
    </header>
  );
}
