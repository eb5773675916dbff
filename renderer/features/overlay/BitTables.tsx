import { Check, Minus } from 'lucide-react';
import type { ReactNode } from 'react';
import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import {
  CAPABILITIES,
  FLAGS,
  unknownBits,
  whyUnavailable,
  type NamedBit,
} from '@shared/model/overlay/bits';
import type { OverlayChange, OverlayState } from '@shared/model/overlay/schema';
import { Fold } from '../../ui/Fold';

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
  const isSet = ({ bit }: NamedBit): boolean => (state.flags & bit) !== 0;
  const lacking = FLAGS.filter((flag) => whyUnavailable(flag, state.capability) && !isSet(flag));
  const lineOf = (flag: (typeof FLAGS)[number]): ReactNode => (
    <BitLine key={flag.name} bit={flag} reason={whyUnavailable(flag, state.capability)}>
      <input
        type="checkbox"
        role="switch"
        aria-label={flag.name}
        checked={isSet(flag)}
        disabled={!onChange || lacking.includes(flag)}
        onChange={() => onChange?.(isSet(flag) ? { clear: flag.bit } : { set: flag.bit })}
      />
    </BitLine>
  );
  return (
    <>
      <ul className="bit-lines">
        {FLAGS.filter((flag) => !lacking.includes(flag)).map(lineOf)}
        <UnknownBits known={FLAGS} value={state.flags} />
      </ul>
      {lacking.length > 0 && (
        <Fold summary={`${count(lacking.length, 'flag')} that cannot be set here`}>
          <ul className="bit-lines">{lacking.map(lineOf)}</ul>
        </Fold>
      )}
    </>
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
