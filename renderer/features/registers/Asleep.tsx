import { useEffect, type ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { callQuietly } from '../../platform/ipc';
import { useReadWhileAsleep } from '../../state/sleep';
import type { Source } from '../../state/source';

const CHECK_INTERVAL_MS = 1000;

interface AsleepProps {
  source: Source;
  failure: Failure;
  /** The button that powers the chip up. */
  fix: ReactNode;
}

export function Asleep({ source, failure, fix }: AsleepProps): ReactNode {
  // Poll sysfs, since the kernel sends no event when runtime PM resumes the chip.
  useEffect(() => {
    const check = (): void => callQuietly('refresh', {});
    check();
    const timer = setInterval(check, CHECK_INTERVAL_MS);
    return () => clearInterval(timer);
  }, []);
  const isUnheld = source.chip?.power?.isUnheld;
  const canBeKept = failure.fix === 'keepPowered' && !isUnheld;
  const heading = canBeKept ? 'This chip is powered down' : 'This chip has no power';
  return (
    <div className="empty asleep">
      <h2>{isUnheld ? 'This receiver is not kept powered' : heading}</h2>
      <p>
        {canBeKept
          ? 'Its driver switches it off while nothing streams. Its registers appear when a stream starts, or when Regscope keeps it powered.'
          : `${failure.cause}. ${failure.cure ?? ''}`}
      </p>
      <div className="actions">
        {fix}
        {!isUnheld && (
          <button onClick={() => useReadWhileAsleep.setState({ [source.id]: true })}>
            Try to read it anyway
          </button>
        )}
      </div>
    </div>
  );
}
