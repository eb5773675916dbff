import { Cpu, FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { hostName } from '@shared/host';
import { CommandItem, Menu, MenuSeparator } from '../ui/Menu';
import { useHost } from './store';

export function HostMenu(): ReactNode {
  const host = useHost((state) => state.host);
  const simulated = host.kind === 'demo';
  return (
    <>
      <Menu icon={simulated ? <FlaskConical /> : <Cpu />} label={`Host: ${hostName(host)}`}>
        <CommandItem command="useLocal" />
        <CommandItem command="useDemo" />
        <MenuSeparator />
        <CommandItem command="rescan" />
        <CommandItem command="release" />
      </Menu>
      {simulated && <span className="badge">Simulated</span>}
    </>
  );
}
