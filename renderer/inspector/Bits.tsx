import type { ReactNode } from 'react';
import { isBitSet } from '@shared/bits';
import type { Field } from '@shared/maps/map';

interface BitsProps {
  size: number;
  fields: readonly Field[];
  value?: bigint;
  /** Bits that differ from this value are marked. */
  original?: bigint;
  onToggle: (bit: number) => void;
}

function Byte({ low, fields, value, original, onToggle }: BitsProps & { low: number }): ReactNode {
  const high = low + 7;
  return (
    <div className="bits">
      {Array.from({ length: 8 }, (_, index) => high - index).map((bit) => {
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
      {fields
        .filter(({ msb, lsb }) => lsb <= high && msb >= low)
        .map(({ name, msb, lsb }) => (
          <span
            key={name}
            title={name}
            style={{
              gridColumn: `${high - Math.min(msb, high) + 1} / ${high - Math.max(lsb, low) + 2}`,
            }}
          >
            {name}
          </span>
        ))}
    </div>
  );
}

/** A row of buttons for each byte, over brackets that name the fields. */
export function Bits(props: BitsProps): ReactNode {
  return (
    <div className="bytes" role="group" aria-label="Bits">
      {Array.from({ length: props.size }, (_, index) => (
        <Byte key={index} {...props} low={(props.size - 1 - index) * 8} />
      ))}
    </div>
  );
}
