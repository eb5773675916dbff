import {
  Camera,
  GitCompareArrows,
  Image,
  Lock,
  PencilLine,
  SquareTerminal,
  Tags,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { HostMenu } from '../features/host/HostMenu';
import { LiveControls } from '../features/live/LiveControls';
import { SampleRate } from '../features/watch/SampleRate';
import { CommandButton, ToggleButton } from '../platform/CommandButton';
import { CommandItem } from '../platform/CommandItem';
import { useWrites } from '../state/write-log';
import { Menu, MenuSeparator } from '../ui/Menu';

export function Toolbar(): ReactNode {
  const allowed = useWrites((state) => state.allowed);
  return (
    <header className="toolbar">
      <HostMenu />
      <span className="spacer" />
      <LiveControls>
        <SampleRate />
      </LiveControls>
      <span className="divider" />
      <CommandButton command="toggleWrites" className="write-guard" aria-pressed={allowed}>
        {allowed ? <PencilLine /> : <Lock />}
        Writes: {allowed ? 'on' : 'off'}
      </CommandButton>
      <span className="divider" />
      <Menu icon={<Tags />} label="Map">
        <CommandItem command="learnChip" />
        <CommandItem command="loadMap" />
        <CommandItem command="editRegister" />
        <CommandItem command="saveMap" />
        <CommandItem command="forgetMap" />
      </Menu>
      <Menu icon={<Camera />} label="Snapshot">
        <CommandItem command="exportChip" />
        <CommandItem command="exportSelection" />
        <CommandItem command="exportDevice" />
        <CommandItem command="snapshotControls" />
        <CommandItem command="selectionAsCode" />
        <CommandItem command="setBaseline" />
        <CommandItem command="saveReport" />
        <MenuSeparator />
        <CommandItem command="openFile" />
        <CommandItem command="paste" />
      </Menu>
      <CommandButton command="compare" aria-label="Compare">
        <GitCompareArrows />
        <span className="roomy">Compare</span>
      </CommandButton>
      <ToggleButton command="togglePane" aria-label="Picture">
        <Image />
        <span className="roomy">Picture</span>
      </ToggleButton>
      <CommandButton command="palette" className="plain" aria-label="All commands">
        <SquareTerminal />
      </CommandButton>
    </header>
  );
}
