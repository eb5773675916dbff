import { Check, Minus } from 'lucide-react';
import type { ReactNode } from 'react';
import { hex } from '@shared/base/numbers';
import {
  CAPABILITIES,
  FLAGS,
  unknownBits,
  whyUnavailable,
  type NamedBit,
} from '@shared/model/overlay/bits';
import type { OverlayChange, OverlayState } from '@shared/model/overlay/schema';

function BitLine({
  bit,
  reason,
  children,
}: {
  bit: NamedBit;
  reason?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <li>
      {children}
      <span className="mono">{bit.name}</span>
      <span className="mono muted">{hex(bit.bit)}</span>
      <span className="muted">
        {bit.meaning}. {bit.removed && <em>Removed from current kernels. </em>}
        {reason && <em>{reason}.</em>}
      </span>
    </li>
  );
}

function UnknownBits({ known, value }: { known: NamedBit[]; value: number }): ReactNode {
  const bit = unknownBits(known, value);
  if (!bit) return null;
  return (
    <BitLine bit={{ name: 'unknown', bit, meaning: 'Set by the driver, and kept as it is' }}>
      <Check aria-label="set" />
    </BitLine>
  );
}

export function FlagSwitches({
  state,
  onChange,
}: {
  state: OverlayState;
  onChange?: (change: OverlayChange) => void;
}): ReactNode {
  return (
    <ul className="bit-lines">
      {FLAGS.map((flag) => {
        const isSet = (state.flags & flag.bit) !== 0;
        const reason = whyUnavailable(flag, state.capability);
        return (
          <BitLine key={flag.name} bit={flag} reason={reason}>
            <input
              type="checkbox"
              role="switch"
              aria-label={flag.name}
              checked={isSet}
              disabled={!onChange || (reason !== undefined && !isSet)}
              onChange={() => onChange?.(isSet ? { clear: flag.bit } : { set: flag.bit })}
            />
          </BitLine>
        );
      })}
      <UnknownBits known={FLAGS} value={state.flags} />
    </ul>
  );
}

export function CapabilityList({ capability }: { capability: number }): ReactNode {
  return (
    <ul className="bit-lines">
      {CAPABILITIES.map((bit) => (
        <BitLine key={bit.name} bit={bit}>
          {capability & bit.bit ? (
            <Check aria-label="yes" />
          ) : (
            <Minus aria-label="no" className="muted" />
          )}
        </BitLine>
      ))}
      <UnknownBits known={CAPABILITIES} value={capability} />
    </ul>
  );
}
