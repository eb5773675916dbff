import './writes.css';
import { Bookmark, Check, CircleAlert, CircleHelp, Ellipsis, EqualNot, Undo2 } from 'lucide-react';
import { memo, type MouseEvent, type ReactNode } from 'react';
import type { SavedEdit } from '@shared/formats/settings/saved-writes';
import { hostId } from '@shared/model/host';
import { showMenu } from '../../platform/context-menu';
import { perform } from '../../platform/notices';
import { useHost } from '../../state/host';
import { useWrites, type WriteEntry } from '../../state/write-log';
import { formatMoment } from '../../ui/format';
import { editId, keep, stopKeeping, useKept } from './kept-edits';
import { writeMenu } from './write-menu';

const ICONS = {
  confirmed: Check,
  differs: EqualNot,
  unchecked: CircleHelp,
  failed: CircleAlert,
  unknown: CircleAlert,
};

const SPLIT_NOTE =
  '* It took separate writes, so the chip may briefly have held a value in between';

function Before({ entry: { before, isBeforeSeen } }: { entry: WriteEntry }): ReactNode {
  if (before === undefined) return <span className="muted">unknown</span>;
  if (!isBeforeSeen) return <span>{before}</span>;
  return (
    <span className="value" data-state="seen" title="Seen in the driver's write, and not read">
      {before}
    </span>
  );
}

function KeepButton({ edit }: { edit: SavedEdit }): ReactNode {
  const isKept = useKept(({ edits }) =>
    edits.some((kept) => editId(kept) === editId(edit) && kept.value === edit.value),
  );
  return (
    <button
      className="plain small"
      aria-label={`Keep ${edit.label} = ${edit.shown}`}
      aria-pressed={isKept}
      title="Keep this edit, to write it again after a stream start or a reboot"
      onClick={() => perform(() => (isKept ? stopKeeping(edit) : keep(edit)))}
    >
      <Bookmark />
    </button>
  );
}

const WriteRow = memo(function WriteRow({
  entry,
  onThisHost,
}: {
  entry: WriteEntry;
  onThisHost: boolean;
}): ReactNode {
  const Icon = ICONS[entry.verdict];
  const openMenu = (event: MouseEvent): void => showMenu(event, writeMenu(entry));
  return (
    <tr data-verdict={entry.verdict} onContextMenu={openMenu}>
      <td className="muted">{formatMoment(entry.time)}</td>
      <td>{entry.target}</td>
      <td className="mono">
        <span>{entry.what}</span>
      </td>
      {!entry.isSequence && (
        <>
          <td className="mono">
            <Before entry={entry} />
          </td>
          <td className="mono">
            <span>{entry.written}</span>
          </td>
        </>
      )}
      <td className="outcome" colSpan={entry.isSequence ? 3 : 1}>
        <Icon aria-label={entry.verdict} /> {entry.outcome}
        {entry.isSplit && <span title={SPLIT_NOTE}> *</span>}
        {entry.overwritten && <span className="overwritten">; then {entry.overwritten}</span>}
        {entry.earlierRun && <span className="badge">earlier run</span>}
        {entry.walk && <span className="badge">{entry.walk}</span>}
      </td>
      <td className="row-actions">
        {entry.writeEarlier && onThisHost && (
          <button
            className="plain small"
            aria-label={`Restore ${entry.before ?? `the values from before ${entry.what}`}`}
            title={`Write the earlier ${entry.isSequence ? 'values' : 'value'} again`}
            onClick={() => perform(entry.writeEarlier!)}
          >
            <Undo2 />
            <span className="roomy">Restore</span>
          </button>
        )}
        {entry.edit && onThisHost && <KeepButton edit={entry.edit} />}
        <button className="plain small" aria-label="Actions for this write" onClick={openMenu}>
          <Ellipsis />
        </button>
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
  const hasSplit = entries.some(({ isSplit }) => isSplit);
  return (
    <table className="table">
      <thead>
        <tr>
          {['Time', 'Target', 'What', 'Before', 'Written', 'Result', 'Actions'].map((title) => (
            <th key={title}>
              {title}
              {title === 'Result' && hasSplit && <span className="footnote">{SPLIT_NOTE}</span>}
            </th>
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
