import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { hostId } from '@shared/model/host';
import { CommandButton } from '../../platform/CommandButton';
import { runCommand } from '../../platform/run-command';
import { useHost } from '../../state/host';
import { editId, stopKeeping, useKept } from './kept-edits';

/** Lists the kept edits above the list of writes, with the ways to write them again. */
export function KeptBar(): ReactNode {
  const host = useHost((state) => hostId(state.host));
  const { edits: all, followsStarts } = useKept();
  const edits = all.filter((edit) => edit.hostId === host);
  if (edits.length === 0) return null;
  return (
    <section className="kept-bar" aria-label="Kept edits">
      <h2>Kept</h2>
      <ul>
        {edits.map((edit) => (
          <li key={editId(edit)} title={edit.chipName}>
            <samp>
              {edit.label} = {edit.shown}
            </samp>
            <button
              className="plain small"
              aria-label={`Stop keeping ${edit.label}`}
              onClick={() => stopKeeping(edit)}
            >
              <X />
            </button>
          </li>
        ))}
      </ul>
      <label className="check">
        <input
          type="checkbox"
          checked={followsStarts}
          onChange={() => runCommand('followStarts')}
        />
        After each stream start
      </label>
      <CommandButton command="writeKept" className="small">
        Write again
      </CommandButton>
    </section>
  );
}
