import { useMemo, useState, type ReactNode } from 'react';
import { programsOf, type Comparison } from '@shared/analysis/compare/parties';
import {
  diffPrograms,
  PROGRAM_HEADINGS,
  programRow,
  summariseProgramDiff,
  type ProgramDiff as Diff,
} from '@shared/analysis/compare/programs';
import { attempt } from '@shared/base/failure';
import type { RegisterMap } from '@shared/model/map/map';
import { addressBytesOf } from '../../state/address-text';
import { FailureNote } from '../../ui/FailureNote';
import { RowList } from '../../ui/RowList';
import { useRowList } from '../../ui/use-row-list';
import { leadingSource } from './sides';

interface RowsProps {
  diff: Diff;
  map: RegisterMap;
  addressBytes?: number;
}

function Rows({ diff: { differences }, map, addressBytes }: RowsProps): ReactNode {
  const [current, setCurrent] = useState(0);
  const view = useRowList(differences.length, current, setCurrent);
  const cellsOf = (index: number): ReactNode =>
    programRow(differences[index]!, map, addressBytes).map((text, column) => (
      <span role="gridcell" key={column} className={column > 0 ? 'mono' : undefined}>
        {text}
      </span>
    ));
  return (
    <RowList
      view={view}
      label="Differing writes"
      className="program-diff"
      headings={PROGRAM_HEADINGS}
      cellsOf={cellsOf}
    />
  );
}

/** Compares two sequences write by write, in order, rather than by their final values. */
export function ProgramDiff({
  comparison,
  map,
}: {
  comparison: Comparison;
  map: RegisterMap;
}): ReactNode {
  const diff = useMemo(
    () => attempt(() => diffPrograms(...programsOf(comparison)!, comparison.paging)),
    [comparison],
  );
  const source = leadingSource(comparison);
  if (!diff.ok) return <FailureNote failure={diff.failure} />;
  return (
    <>
      <div className="info-bar">
        <span>{summariseProgramDiff(diff.value)}</span>
      </div>
      {diff.value.differences.length > 0 ? (
        <Rows diff={diff.value} map={map} addressBytes={source && addressBytesOf(source)} />
      ) : (
        <p className="hint">Both make the same writes in the same order.</p>
      )}
    </>
  );
}
