import './writes.css';
import { Check, CircleAlert, CircleHelp, EqualNot, Undo2 } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { hostId } from '@shared/model/host';
import { useHost } from '../../state/host';
import { useWrites, type WriteEntry } from '../../state/write-log';
import { formatTime } from '../../ui/format';

const ICONS = {
  confirmed: Check,
  differs: EqualNot,
  unchecked: CircleHelp,
  failed: CircleAlert,
  unknown: CircleAlert,
};

const WriteRow = memo(function WriteRow({
  entry,
  onThisHost,
}: {
  entry: WriteEntry;
  onThisHost: boolean;
}): ReactNode {
  const Icon = ICONS[entry.verdict];
  return (
    <tr data-verdict={entry.verdict}>
      <td className="muted">{formatTime(entry.time)}</td>
      <td>{entry.target}</td>
      <td className="mono">{entry.what}</td>
      <td className="mono">{entry.before ?? <span className="muted">unknown</span>}</td>
      <td className="mono">{entry.written}</td>
      <td className="outcome">
        <Icon aria-label={entry.verdict} /> {entry.outcome}
      </td>
      <td>
        {entry.writeEarlierValue && onThisHost && (
          <button
            className="plain small"
            aria-label={`Restore ${entry.before ?? ''}`}
            onClick={entry.writeEarlierValue}
          >
            <Undo2 />
            Restore
          </button>
        )}
      </td>
    </tr>
  );
});

export function WriteList(): ReactNode {
  const entries = useWrites((state) => state.entries);
  const currentHost = useHost((state) => hostId(state.host));
  if (entries.length === 0) {
    return (
      <p className="hint">
        Nothing has been written. Switch writes on, type hex into a cell and press Enter. Each write
        is read back and listed here.
      </p>
    );
  }
  return (
    <table className="table">
      <thead>
        <tr>
          {['Time', 'Target', 'What', 'Before', 'Written', 'Result', 'Undo'].map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...entries].reverse().map((entry) => (
          <WriteRow key={entry.id} entry={entry} onThisHost={entry.hostId === currentHost} />
        ))}
      </tbody>
    </table>
  );
}
