import './welcome.css';
import { FileText, FlaskConical, FolderOpen, Network, Stethoscope } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasNoChip } from '@shared/analysis/diagnosis';
import { hostName, type HostState } from '@shared/model/host';
import { allChips } from '@shared/model/inventory';
import { CommandButton } from '../../platform/CommandButton';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { useSettings } from '../../platform/settings';
import { useHost } from '../../state/host';
import { FailureNote } from '../../ui/FailureNote';
import { fileName } from '../../ui/format';
import { FixButton } from './FixButton';

function advice({ host, status, inventory }: HostState): [string, string] {
  if (status === 'waiting')
    return [`${hostName(host)} is not connected`, 'Connect above to go on where you left off.'];
  if (status === 'lost') return ['Not connected', 'Reconnect, or choose another host.'];
  if (!inventory) return [`Connecting: ${hostName(host)}…`, 'Looking for video devices.'];
  if (inventory.cards.length === 0) {
    return [
      'No camera or video device was found',
      'One that is plugged in or probed will appear by itself.',
    ];
  }
  if (hasNoChip(inventory)) {
    return ['No chip with registers was found', 'Diagnose says what is there, and what to try.'];
  }
  if (!allChips(inventory).some((chip) => chip.readable)) {
    return ['No chip can be read yet', 'Pick a device or a chip on the left to see why.'];
  }
  return [
    'Pick a chip on the left',
    'Nothing is read until you do, and then only what is on screen.',
  ];
}

const MAX_LISTED = 5;

function RecentFiles(): ReactNode {
  const files = useSettings((state) => state.recentFiles).slice(0, MAX_LISTED);
  if (files.length === 0) return null;
  return (
    <section className="recent" aria-label="Recent files">
      <h2>Recent files</h2>
      {files.map((path) => (
        <button
          key={path}
          className="plain"
          title={path}
          onClick={() => reporting(call('openRecent', { path }))}
        >
          <FileText />
          {fileName(path)}
        </button>
      ))}
    </section>
  );
}

export function Welcome(): ReactNode {
  const state = useHost();
  const [title, text] = advice(state);
  const cardFailure = state.inventory?.cards.find((card) => card.failure)?.failure;
  const hasChips = state.inventory !== undefined && allChips(state.inventory).length > 0;
  return (
    <div className="empty">
      <h1>{title}</h1>
      <p>{text}</p>
      {cardFailure && (
        <FailureNote failure={cardFailure}>
          <FixButton failure={cardFailure} />
        </FailureNote>
      )}
      <div className="actions">
        {state.host.kind !== 'demo' && (
          <CommandButton command="useDemo" className={hasChips ? undefined : 'primary'}>
            <FlaskConical />
            Try the demo board
          </CommandButton>
        )}
        <CommandButton command="useSsh">
          <Network />
          Board over SSH
        </CommandButton>
        <CommandButton command="doctor">
          <Stethoscope />
          Diagnose
        </CommandButton>
        <CommandButton command="openFile">
          <FolderOpen />
          Open a file
        </CommandButton>
      </div>
      <RecentFiles />
    </div>
  );
}
