import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatTime } from './format';

/** Says how old a reading is. */
export function ReadAgain({
  takenAt,
  onClick,
}: {
  takenAt?: number;
  onClick: () => void;
}): ReactNode {
  return (
    <button className="small plain" aria-label="Read again" title="Read again" onClick={onClick}>
      {takenAt !== undefined && formatTime(takenAt)} <RefreshCw />
    </button>
  );
}
