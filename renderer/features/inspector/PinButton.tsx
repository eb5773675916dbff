import { Pin, PinOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Chip } from '@shared/model/chip';
import type { NamedValue } from '@shared/model/map/lookup';
import { reporting } from '../../platform/notices';
import { itemId, togglePin, toItem, useWatchItems } from '../../state/pins';

export function PinButton({ chip, named }: { chip?: Chip; named: NamedValue }): ReactNode {
  const items = useWatchItems();
  if (!chip?.readable) return null;
  const pinned = items.some((item) => itemId(item) === itemId(toItem(chip, named)));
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
