import type { ReactNode } from 'react';
import { perform } from '../platform/notices';
import { EntryOptions } from './EntryOptions';
import { useHost } from './host';
import { assignChip, matchChip, type OpenFile } from './open-files';

/** Prefixes an `<option>` value that names a chip library entry. No chip key starts with it. */
const ENTRY = ' ';

/**
 * A drop-down list of the chips on this host and in the chip library. The chosen chip supplies the
 * register names and register pages for an open file.
 */
export function NamesChoice({ file }: { file: OpenFile }): ReactNode {
  const chips = useHost((state) => state.seenChips);
  function choose(value: string): void {
    if (file.busAddress !== undefined) matchChip(file.path, file.busAddress, value);
    else if (value.startsWith(ENTRY)) assignChip(file.path, undefined, value.slice(ENTRY.length));
    else assignChip(file.path, value || undefined);
  }
  return (
    <select
      className="small"
      aria-label="Names from"
      value={file.entry === undefined ? (file.chip ?? '') : ENTRY + file.entry}
      onChange={({ target }) => perform(() => choose(target.value))}
    >
      <option value="">
        {file.names || file.snapshot.chips.some(({ names }) => names) ? 'This file' : 'Automatic'}
      </option>
      {file.chip !== undefined && !chips.has(file.chip) && (
        <option value={file.chip}>A chip that is not here</option>
      )}
      {[...chips.values()].map(({ key, name }) => (
        <option key={key} value={key}>
          {name}
        </option>
      ))}
      {file.busAddress === undefined && <EntryOptions prefix={ENTRY} />}
    </select>
  );
}
