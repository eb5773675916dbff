import { Pin, PinOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NamedValue } from '@shared/maps/lookup';
import type { Chip } from '@shared/model';
import { reporting } from '../app/notices';
import { itemId, togglePin, toItem, useWatchItems } from './store';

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
