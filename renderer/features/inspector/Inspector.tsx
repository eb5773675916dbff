import './inspector.css';
import type { ReactNode } from 'react';
import { valueAt } from '../../state/named-values';
import { useSelection } from '../../state/selection';
import type { Source } from '../../state/source';
import { RegisterPanel } from './RegisterPanel';
import { SourceDetails } from './SourceDetails';

export function Inspector({ source }: { source: Source }): ReactNode {
  const named = valueAt(source, useSelection(source).cursor);
  const { address, size } = named.ref;
  const reachable = !source.chip || source.chip.readable || source.chip.writable;
  return (
    <aside className="inspector" aria-label="Inspector">
      {reachable && source.ranges.length > 0 && (
        <RegisterPanel key={`${source.id} ${address} ${size ?? 0}`} source={source} named={named} />
      )}
      <SourceDetails source={source} />
    </aside>
  );
}
