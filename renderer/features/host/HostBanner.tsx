import type { ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { CommandButton } from '../../platform/CommandButton';
import { useHost } from '../../state/host';
import { FailureNote } from '../../ui/FailureNote';

const STALLED: Failure = {
  cause: 'The hardware is not answering',
  cure: 'A call into the driver has not returned, or the link is down, so the values are stale. Wait, see dmesg, or quit.',
};

export function HostBanner(): ReactNode {
  const { status, failure } = useHost();
  if (status !== 'stalled' && status !== 'lost') return null;
  return (
    <div className="banner" role="alert">
      <FailureNote failure={failure ?? STALLED}>
        {status === 'lost' && <CommandButton command="rescan">Reconnect</CommandButton>}
      </FailureNote>
    </div>
  );
}
