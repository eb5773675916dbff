import { Cpu, FlaskConical, Network, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { hostName } from '@shared/host';
import { reporting } from '../app/notices';
import { useSettings } from '../app/settings';
import { CommandItem, Menu, MenuItem, MenuSeparator } from '../ui/Menu';
import { connect } from './actions';
import { useHost } from './store';

const ICONS = { local: Cpu, root: ShieldCheck, demo: FlaskConical, ssh: Network };

export function HostMenu(): ReactNode {
  const host = useHost((state) => state.host);
  const sshTargets = useSettings((state) => state.sshTargets);
  const Icon = ICONS[host.kind];
  return (
    <>
      <Menu icon={<Icon />} label={`Host: ${hostName(host)}`}>
        <CommandItem command="useLocal" />
        <CommandItem command="authorise" />
        <CommandItem command="useDemo" />
        <MenuSeparator />
        {sshTargets.map((target) => (
          <MenuItem key={target} onSelect={() => reporting(connect({ kind: 'ssh', target }))}>
            {target}
          </MenuItem>
        ))}
        <CommandItem command="useSsh" />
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
