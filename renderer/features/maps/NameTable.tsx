import './maps.css';
import { useMemo, type ReactNode } from 'react';
import { count } from '@shared/base/text';
import { hasRegister } from '@shared/model/address-ranges';
import { CommandButton } from '../../platform/CommandButton';
import { useNarrowing } from '../../state/narrowing';
import type { Source } from '../../state/source';
import { partsOf } from './NameCells';
import { NameRows } from './NameRows';

function NoNames({ source }: { source: Source }): ReactNode {
  if (!source.chip) {
    return (
      <div className="empty">
        <h2>No names are known for this file</h2>
        <p>Choose its chip under "Names from", or load a map.</p>
        <CommandButton command="loadMap" className="primary">
          Load a register map…
        </CommandButton>
      </div>
    );
  }
  return (
    <div className="empty">
      <h2>This chip has no names yet</h2>
      <p>
        Load its driver's .c or .h file, a CSV from its datasheet, or an SVD file. Or right-click a
        register and name it yourself.
      </p>
      <CommandButton command="loadMap" className="primary">
        Load a register map…
      </CommandButton>
    </div>
  );
}

export function NameTable({ source }: { source: Source }): ReactNode {
  const { matches, passed } = useNarrowing(source);
  const { map, ranges } = source;
  const reachable = useMemo(
    () => map.registers.filter(({ address }) => hasRegister(ranges, address)),
    [map, ranges],
  );
  const registers = useMemo(() => {
    const passing = passed && new Set(passed);
    return reachable
      .filter(({ address }) => matches?.has(address) ?? true)
      .filter((each) => !passing || partsOf(source, each).some((part) => passing.has(part)));
  }, [source, reachable, matches, passed]);
  const unreachable = map.registers.length - reachable.length;
  if ((source.chip ? map.registers : reachable).length === 0) return <NoNames source={source} />;
  return (
    <>
      {source.chip && unreachable > 0 && (
        <p className="caution">
          {count(unreachable, 'register')} of the map cannot be reached on this route, and{' '}
          {unreachable === 1 ? 'is' : 'are'} not listed.
        </p>
      )}
      {registers.length > 0 ? (
        <NameRows source={source} registers={registers} />
      ) : (
        <p className="hint">No named register matches.</p>
      )}
    </>
  );
}
