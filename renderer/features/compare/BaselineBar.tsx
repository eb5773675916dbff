import { Flag } from 'lucide-react';
import type { ReactNode } from 'react';
import { reporting } from '../../platform/notices';
import { baselineOf } from '../../state/baseline';
import type { Source } from '../../state/source';
import { formatMoment } from '../../ui/format';
import { clearBaseline, showBaselineChanges } from './baseline';

export function BaselineBar({ source }: { source: Source }): ReactNode {
  const baseline = baselineOf(source);
  if (!baseline) return null;
  return (
    <div className="info-bar baseline-bar">
      <Flag />
      <span>
        A corner marks what differs from the baseline of {formatMoment(baseline.takenAt)}.
      </span>
      <button className="small" onClick={() => reporting(showBaselineChanges(source))}>
        Show all changes
      </button>
      <button className="small" onClick={() => clearBaseline(source)}>
        Clear
      </button>
    </div>
  );
}
