import { useMemo, useState, type ReactNode } from 'react';
import type { Difference, Side } from '@shared/analysis/compare/diff';
import type { Comparison } from '@shared/analysis/compare/parties';
import { rowWriter } from '@shared/analysis/compare/report';
import { isBitSet } from '@shared/base/bits';
import { bytesNeeded } from '@shared/base/numbers';
import { RowList } from '../../ui/RowList';
import { useRowList } from '../../ui/use-row-list';
import { Words } from '../../ui/Words';
import { mapOfComparison } from './report';

function BitRow({
  label,
  side,
  index,
  difference,
  size,
}: {
  label: string;
  side: Side;
  index: number;
  difference: Difference;
  size: number;
}): ReactNode {
  const known = side.knownBits?.get(difference.address) ?? -1n;
  const bits = Array.from({ length: size * 8 }, (_, position) => size * 8 - 1 - position);
  return (
    <div className="mono bit-row">
      <span className="muted">{label}</span>
      {bits.map((bit) => {
        const Digit = isBitSet(difference.bits, bit) ? 'mark' : 'span';
        return (
          <Digit key={bit} title={`Bit ${bit}`}>
            {isBitSet(known, bit) ? Number(isBitSet(side.registers.values[index]!, bit)) : '·'}
          </Digit>
        );
      })}
    </div>
  );
}

/** The current row, down to its bits. */
function Detail({
  comparison: { diff },
  difference,
  changes,
}: {
  comparison: Comparison;
  difference: Difference;
  changes: string[];
}): ReactNode {
  const { inA, inB, kind, bits } = difference;
  if (kind !== 'different')
    return (
      <div className="difference muted">
        One side has no value, so nobody can tell whether they differ.
      </div>
    );
  const size = Math.max(
    diff.a.registers.sizes[inA]!,
    diff.b.registers.sizes[inB]!,
    bytesNeeded(bits | diff.a.registers.values[inA]!),
  );
  return (
    <div className="difference" aria-label="Bits of the current row" role="group" tabIndex={0}>
      <div>
        <BitRow label="A" side={diff.a} index={inA} difference={difference} size={size} />
        <BitRow label="B" side={diff.b} index={inB} difference={difference} size={size} />
      </div>
      <p>{changes.join(', ')}</p>
    </div>
  );
}

export function DiffTable({
  comparison,
  differences,
}: {
  comparison: Comparison;
  differences: Difference[];
}): ReactNode {
  const [wanted, setCurrent] = useState(0);
  const current = Math.min(wanted, differences.length - 1);
  const view = useRowList(differences.length, current, setCurrent);
  const rowOf = useMemo(
    () => rowWriter(comparison.diff, mapOfComparison(comparison)),
    [comparison],
  );

  function cellsOf(index: number): ReactNode {
    const difference = differences[index]!;
    const { address, name, a, b, changes } = rowOf(difference);
    return [address, name, a, b, changes.join(', ')].map((text, column) => (
      <span
        role="gridcell"
        key={column}
        className={column < 4 ? 'mono' : undefined}
        data-kind={difference.kind}
        title={text}
      >
        {column < 4 ? text : <Words>{text}</Words>}
      </span>
    ));
  }

  return (
    <>
      <RowList
        view={view}
        label="Differences"
        className="differences"
        headings={['Address', 'Name', 'A', 'B', 'Changes']}
        cellsOf={cellsOf}
      />
      <Detail
        comparison={comparison}
        difference={differences[current]!}
        changes={rowOf(differences[current]!).changes}
      />
    </>
  );
}
