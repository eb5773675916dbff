import { Pencil } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { NamedValue } from '@shared/maps/lookup';
import { findSpan } from '@shared/ranges';
import { EntryEditor } from '../maps/EntryEditor';
import { stopEditing, useMaps } from '../maps/store';
import type { Source } from '../registers/source';
import { useValue, useWidestSize } from '../registers/use-cell';
import { CommandButton } from '../ui/CommandButton';
import { PinButton } from '../watch/PinButton';
import { ValueForm } from './ValueForm';

export function RegisterPanel({ source, named }: { source: Source; named: NamedValue }): ReactNode {
  const { chip } = source;
  const { ref, register, label } = named;
  const { cell, state } = useValue(source, ref);
  const widest = useWidestSize(source);
  const isEditing = useMaps((maps) => maps.editing === ref.address);
  // An entry that is left unsaved must not come back in place of the value.
  useEffect(() => stopEditing, []);
  const knownSize =
    cell?.size || Math.max(findSpan(source.ranges, ref.address)?.size ?? 0, ref.size ?? 0);
  const size = knownSize || widest;
  return (
    <section>
      <header className="pane-header">
        <h2 className="mono" title={register?.name}>
          {label}
        </h2>
        <span className="spacer" />
        {chip && (
          <CommandButton command="editRegister" className="plain" aria-label="Name or annotate">
            <Pencil />
          </CommandButton>
        )}
        <PinButton chip={chip} named={named} />
      </header>
      {isEditing && chip ? (
        <div className="inspector-body" onKeyDown={({ key }) => key === 'Escape' && stopEditing()}>
          <EntryEditor
            source={{ ...source, chip }}
            address={ref.address}
            size={size}
            register={register}
          />
        </div>
      ) : (
        <ValueForm {...{ source, named, cell, state, size, knownSize }} />
      )}
    </section>
  );
}
