import type { ReactNode } from 'react';
import { useHost } from './host';
import { assignChip, type OpenFile } from './open-files';

/** Chooses the chip whose map names the registers of a file. */
export function NamesChoice({ file }: { file: OpenFile }): ReactNode {
  const chips = useHost((state) => state.seenChips);
  return (
    <select
      className="small"
      aria-label="Names from"
      value={file.chip ?? ''}
      onChange={({ target }) => assignChip(file.path, target.value || undefined)}
    >
      <option value="">{file.names ? 'This file' : 'Automatic'}</option>
      {file.chip !== undefined && !chips.has(file.chip) && (
        <option value={file.chip}>A chip that is not here</option>
      )}
      {[...chips.values()].map(({ key, name }) => (
        <option key={key} value={key}>
          {name}
        </option>
      ))}
    </select>
  );
}
