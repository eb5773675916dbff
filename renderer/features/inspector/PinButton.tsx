import { Pin, PinOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Chip } from '@shared/model/chip';
import type { NamedValue } from '@shared/model/map/lookup';
import { reporting } from '../../platform/notices';
import { isPinned, togglePin, useWatchItems } from '../../state/pins';

export function PinButton({ chip, named }: { chip?: Chip; named: NamedValue }): ReactNode {
  useWatchItems();
  if (!chip?.readable) return null;
  const pinned = isPinned(chip, named);
  const label = `${pinned ? 'Stop watching' : 'Watch'} ${named.label}`;
  return (
    <button
      type="button"
      className="plain small"
      aria-label={label}
      title={label}
      onClick={() => reporting(togglePin(chip, named))}
    >
      {pinned ? <PinOff /> : <Pin />}
    </button>
  );
}
