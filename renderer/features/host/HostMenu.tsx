import { Cpu, FlaskConical, Network, ShieldCheck, SquareTerminal } from 'lucide-react';
import type { ReactNode } from 'react';
import { hostName, isBoard } from '@shared/model/host';
import { CommandItem } from '../../platform/CommandItem';
import { reporting } from '../../platform/notices';
import { useSettings } from '../../platform/settings';
import { useHost } from '../../state/host';
import { Menu, MenuItem, MenuSeparator } from '../../ui/Menu';
import { connect } from './commands';

const ICONS = {
  local: Cpu,
  root: ShieldCheck,
  demo: FlaskConical,
  ssh: Network,
  command: SquareTerminal,
};

export function HostMenu(): ReactNode {
  const host = useHost((state) => state.host);
  const sshTargets = useSettings((state) => state.sshTargets);
  const commands = useSettings((state) => state.connectCommands);
  const Icon = ICONS[host.kind];
  return (
    <>
      <Menu icon={<Icon />} className="host-menu" label={`Host: ${hostName(host)}`}>
        <CommandItem command="useLocal" />
        <CommandItem command="authorise" />
        <CommandItem command="useDemo" />
        <MenuSeparator />
        {sshTargets.map((target) => (
          <MenuItem
            key={target}
            label={target}
            onSelect={() => reporting(connect({ kind: 'ssh', target }))}
          />
        ))}
        {commands.map((command) => (
          <MenuItem
            key={command}
            label={command}
            onSelect={() => reporting(connect({ kind: 'command', command }))}
          />
        ))}
        <CommandItem command="useSsh" />
        <CommandItem command="useCommand" />
        {isBoard(host) && !host.asRoot && <CommandItem command="authoriseBoard" />}
        <MenuSeparator />
        <CommandItem command="doctor" />
        <CommandItem command="addChip" />
        <CommandItem command="rescan" />
        <CommandItem command="release" />
      </Menu>
      {host.kind === 'demo' && <span className="badge">Simulated</span>}
    </>
  );
}
