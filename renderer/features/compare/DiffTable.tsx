import { useMemo, useState, type ReactNode } from 'react';
import type { Diff } from '@shared/analysis/compare/diff';
import type { Comparison } from '@shared/analysis/compare/parties';
import type { ValueDifference } from '@shared/analysis/compare/value-rows';
import { isBitSet } from '@shared/base/bits';
import { bytesNeeded } from '@shared/base/numbers';
import type { RegisterMap } from '@shared/model/map/map';
import { showMenu } from '../../platform/context-menu';
import { perform } from '../../platform/notices';
import { goToRegister } from '../../state/go-to';
import { RowList } from '../../ui/RowList';
import { useRowList } from '../../ui/use-row-list';
import { Words } from '../../ui/Words';
import { differenceMenu, valueOfRow } from './difference-menu';
import { leadingSource, rowWriterOf } from './sides';

interface BitRowProps {
  label: string;
  value: bigint;
  known?: bigint;
  differing: bigint;
  size: number;
}

function BitRow({ label, value, known = -1n, differing, size }: BitRowProps): ReactNode {
  const bits = Array.from({ length: size * 8 }, (_, position) => size * 8 - 1 - position);
  return (
    <div className="mono bit-row">
      <span className="muted">{label}</span>
      {bits.map((bit) => {
        const Digit = isBitSet(differing, bit) ? 'mark' : 'span';
        return (
          <Digit key={bit} title={`Bit ${bit}`}>
            {isBitSet(known, bit) ? Number(isBitSet(value, bit)) : '·'}
          </Digit>
        );
      })}
    </div>
  );
}

function bitRows(diff: Diff, { parts, whole }: ValueDifference): BitRowProps[] {
  if (whole) {
    const common = { differing: whole.bits, size: whole.size };
    return [
      { label: 'A', value: whole.a, ...common },
      { label: 'B', value: whole.b, ...common },
    ];
  }
  const { address, inA, inB, bits } = parts[0];
  const [a, b] = [diff.a.registers, diff.b.registers];
  const size = Math.max(a.sizes[inA]!, b.sizes[inB]!, bytesNeeded(bits | a.values[inA]!));
  const common = { differing: bits, size };
  return [
    { label: 'A', value: a.values[inA]!, known: diff.a.knownBits?.get(address), ...common },
    { label: 'B', value: b.values[inB]!, known: diff.b.knownBits?.get(address), ...common },
  ];
}

interface DetailProps {
  diff: Diff;
  value: ValueDifference;
  changes: string[];
  onGo: () => void;
}

/** Shows the selected row of the comparison bit by bit, with the differing bits marked. */
function Detail({ diff, value, changes, onGo }: DetailProps): ReactNode {
  const { kind, overwritten } = value.parts[0];
  const isKnown = kind === 'different';
  return (
    <div className="difference" aria-label="Bits of the current row" role="group" tabIndex={0}>
      {isKnown && !overwritten && (
        <div>
          {bitRows(diff, value).map((row) => (
            <BitRow key={row.label} {...row} />
          ))}
        </div>
      )}
      <p className={isKnown ? undefined : 'muted'}>
        {isKnown
          ? changes.join(', ')
          : 'One side has no value, so it is not known whether they differ.'}
      </p>
      <span className="spacer" />
      <button className="small" onClick={onGo}>
        Go to the register
      </button>
    </div>
  );
}

interface DiffTableProps {
  comparison: Comparison;
  map: RegisterMap;
  values: ValueDifference[];
}

export function DiffTable({ comparison, map, values }: DiffTableProps): ReactNode {
  const [wanted, setCurrent] = useState(0);
  const current = Math.min(wanted, values.length - 1);
  const value = values[current]!;
  const view = useRowList(values.length, current, setCurrent);
  const rowOf = useMemo(() => rowWriterOf(comparison, map), [comparison, map]);

  function cellsOf(index: number): ReactNode {
    const { address, name, a, b, changes } = rowOf(values[index]!);
    return [address, name, a, b, changes.join(', ')].map((text, column) => (
      <span
        role="gridcell"
        key={column}
        className={column < 4 ? 'mono' : undefined}
        data-kind={values[index]!.parts[0].kind}
        title={text}
      >
        {column < 4 ? text : <Words>{text}</Words>}
      </span>
    ));
  }

  function goToCurrent(): void {
    const source = leadingSource(comparison);
    if (source) perform(() => goToRegister(source, valueOfRow(source, value).ref.address));
  }

  return (
    <>
      <RowList
        view={view}
        label="Differences"
        className="differences"
        headings={['Address', 'Name', 'A', 'B', 'Changes']}
        cellsOf={cellsOf}
        onOpen={goToCurrent}
        onContextMenu={(event) => showMenu(event, differenceMenu(comparison, value, rowOf(value)))}
      />
      <Detail
        diff={comparison.diff}
        value={value}
        changes={rowOf(value).changes}
        onGo={goToCurrent}
      />
    </>
  );
}
