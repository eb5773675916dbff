import type { ReactNode } from 'react';
import { isBitSet } from '@shared/bits';

interface BitsProps {
  size: number;
  value?: bigint;
  /** Bits that differ from this value are marked. */
  original?: bigint;
  onToggle: (bit: number) => void;
}

export function Bits({ size, value, original, onToggle }: BitsProps): ReactNode {
  const bits = Array.from({ length: size * 8 }, (_, index) => size * 8 - 1 - index);
  return (
    <div className="bits" role="group" aria-label="Bits">
      {bits.map((bit) => {
        const set = value !== undefined && isBitSet(value, bit);
        const edited =
          value !== undefined && original !== undefined && isBitSet(original, bit) !== set;
        return (
          <button
            key={bit}
            type="button"
            aria-label={`Bit ${bit}`}
            aria-pressed={set}
            data-edited={edited || undefined}
            disabled={value === undefined}
            onClick={() => onToggle(bit)}
          >
            <small>{bit}</small>
            {value === undefined ? '·' : Number(set)}
          </button>
        );
      })}
    </div>
  );
}
