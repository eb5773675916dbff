import { Flag } from 'lucide-react';
import type { ReactNode } from 'react';
import { reporting } from '../../platform/notices';
import { useBaseline } from '../../state/baseline';
import type { Source } from '../../state/source';
import { clearBaseline, showBaselineChanges } from './baseline';

export function BaselineBar({ source }: { source: Source }): ReactNode {
  const baseline = useBaseline(source);
  if (!baseline) return null;
  return (
    <div className="baseline-bar">
      <Flag />
      <span>{baseline.name}. A corner marks each value that has been read as different since.</span>
      <button className="small" onClick={() => reporting(showBaselineChanges(source))}>
        Show all changes
      </button>
      <button className="small" onClick={() => clearBaseline(source)}>
        Clear
      </button>
    </div>
  );
}
