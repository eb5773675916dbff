import './grid.css';
import {
  useMemo,
  useRef,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { refusal } from '@shared/base/failure';
import { bytesNeeded, compareBigints, hexDigits, parseHex } from '@shared/base/numbers';
import { plainValue } from '@shared/model/map/lookup';
import { showMenu } from '../../platform/context-menu';
import { reporting } from '../../platform/notices';
import { addressText } from '../../state/address-text';
import { baselineOf } from '../../state/baseline';
import { editValue, mayEdit } from '../../state/edit-value';
import { valueAt } from '../../state/named-values';
import { filterTest, useNarrowing } from '../../state/narrowing';
import {
  selectedSpan,
  selectionOf,
  setSelection,
  useJumps,
  useSelection,
} from '../../state/selection';
import type { Source } from '../../state/source';
import { useWidestSize } from '../../state/use-value';
import { useVisibleReads } from '../../state/use-visible-reads';
import { RowScroller } from '../../ui/RowScroller';
import { useSize } from '../../ui/use-size';
import { useTopRow } from '../../ui/use-top-row';
import { cellMenu } from './cell-menu';
import { Geometry, rowsHolding } from './geometry';
import { CURSOR_ID, GridRow } from './GridRow';
import { reduceKey } from './keys';
import { rowLabelsFor } from './row-label';
import { usePainter } from './use-painter';

const ROW_HEIGHT = 24;
const DIGIT_WIDTH = 8;
const CELL_PADDING = 9;
/** Pixels taken by the address column's padding and the scroll bar. */
const MARGINS = 44;
const WIDEST_CELL_PADDING = 22;

function fitColumns(
  width: number,
  addressDigits: number,
  size: number,
): { columns: number; cellWidth: number } {
  const room = width - addressDigits * DIGIT_WIDTH - MARGINS;
  const textWidth = size * 2 * DIGIT_WIDTH;
  const columns = [16, 8, 4, 2].find((count) => count * (textWidth + CELL_PADDING) <= room) ?? 1;
  return {
    columns,
    cellWidth: Math.floor(Math.min(room / columns, textWidth + WIDEST_CELL_PADDING)),
  };
}

function addressUnder({ target }: MouseEvent): bigint | undefined {
  const address = (target as HTMLElement).dataset.address;
  return address === undefined ? undefined : BigInt(address);
}

/**
 * The register grid's layout. With a filter it has only the rows in which a register passes the
 * filter, plus the cursor's row, which must stay visible because typing writes there.
 */
function useGeometry(source: Source, columns: number, cursor: bigint): Geometry {
  const { ranges } = source;
  const { passed } = useNarrowing(source);
  const filtered = useMemo(
    () => new Geometry(passed ? rowsHolding(ranges, passed, columns) : ranges, columns),
    [ranges, passed, columns],
  );
  const stray = filtered.has(cursor) ? undefined : cursor;
  return useMemo(() => {
    if (!passed || stray === undefined) return filtered;
    const addresses = [...passed, stray].sort(compareBigints);
    return new Geometry(rowsHolding(ranges, addresses, columns), columns);
  }, [filtered, stray, ranges, passed, columns]);
}

/** Writes the typed hex text to one register, even if it is part of a multi-register value. */
async function writeCell(source: Source, address: bigint, text: string): Promise<void> {
  const value = parseHex(text);
  const plain = { ...plainValue(source.map, address), label: addressText(source, address) };
  const { register, label } = valueAt(source, address);
  const cellSize = source.cells.get(address)?.size ?? 0;
  if (register && cellSize > 0 && register.size > cellSize && bytesNeeded(value) > cellSize) {
    throw refusal(
      `A cell holds ${cellSize * 8} bits`,
      `Write all of ${label} in the inspector, or in Names.`,
    );
  }
  const named = register ? { ...plain, label: `${label} ${plain.label}` } : plain;
  await editValue(source, { named, value });
}

export function HexGrid({ source }: { source: Source }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(frame);
  const size = useWidestSize(source);
  const selection = useSelection(source);
  const { jumps } = useJumps();

  const labels = useMemo(() => rowLabelsFor(source), [source]);
  const { columns, cellWidth } = fitColumns(width, labels.width, size);
  const geometry = useGeometry(source, columns, selection.cursor);
  const { filter, matches } = useNarrowing(source);
  const passes = useMemo(() => filter && filterTest(source, filter), [source, filter]);
  const pageRows = Math.max(Math.floor(height / ROW_HEIGHT) - 1, 0);
  const at = geometry.locate(selection.cursor);
  const { top, lastTop, setTop } = useTopRow({
    rowCount: geometry.rowCount,
    pageRows,
    cursorRow: at.row,
    revealKey: [selection.cursor, selection.draft, columns, jumps, filter].join(),
  });
  const rows = Array.from({ length: Math.min(pageRows, geometry.rowCount) }, (_, offset) =>
    geometry.row(top + offset),
  );

  usePainter(canvas, source.cells, size, { baseline: baselineOf(source), passes });
  useVisibleReads(
    source,
    rows.flatMap((row) => row.addresses.filter((address) => address !== undefined)),
  );

  function onKeyDown(event: KeyboardEvent): void {
    const before = selectionOf(source);
    const currentDigits = source.cells.get(before.cursor)?.value?.toString(16);
    const outcome = reduceKey(before, event, { geometry, pageRows, currentDigits });
    if (!outcome) return;
    event.preventDefault();
    if (outcome.selection.draft !== undefined && !mayEdit(source)) return;
    setSelection(source, outcome.selection);
    if (outcome.write) reporting(writeCell(source, outcome.write.address, outcome.write.text));
  }

  function pointAt(event: MouseEvent, extend: boolean): void {
    const cursor = addressUnder(event);
    if (cursor !== undefined)
      setSelection(source, { cursor, anchor: extend ? selection.anchor : cursor });
  }

  /** Moves the cursor, except on a right click inside the selection: the menu is for all of it. */
  function onMouseDown(event: MouseEvent): void {
    const address = addressUnder(event) ?? -1n;
    const { first, last } = selectedSpan(selection);
    if (event.button !== 2 || address < first || address > last) pointAt(event, event.shiftKey);
  }

  function onContextMenu(event: MouseEvent): void {
    const isOnCell = addressUnder(event) !== undefined || event.target === event.currentTarget;
    if (isOnCell) showMenu(event, cellMenu(source));
  }

  function beginEdit(event: MouseEvent): void {
    const cursor = addressUnder(event);
    if (cursor === undefined || !source.chip || !mayEdit(source)) return;
    setSelection(source, { cursor, anchor: cursor, draft: '' });
  }

  const canvasSize = {
    width: Math.ceil(labels.width * DIGIT_WIDTH + MARGINS) + columns * Math.max(cellWidth, 0),
    height: (rows.length + 1) * ROW_HEIGHT,
  };
  const step = (rows[0] ?? geometry.row(0)).range.step;
  const style = {
    '--columns': columns,
    '--cell-width': `${cellWidth}px`,
    '--address-digits': labels.width,
  };
  return (
    <div className="grid-frame" ref={frame}>
      <RowScroller rowHeight={ROW_HEIGHT} top={top} lastTop={lastTop} onScroll={setTop}>
        <div
          className="grid"
          role="grid"
          tabIndex={0}
          style={style as CSSProperties}
          aria-label="Registers"
          aria-multiselectable
          aria-rowcount={geometry.rowCount + 1}
          aria-activedescendant={at.row >= top && at.row < top + pageRows ? CURSOR_ID : undefined}
          onKeyDown={onKeyDown}
          onBlur={() => setSelection(source, { ...selectionOf(source), draft: undefined })}
          onMouseDown={onMouseDown}
          onDoubleClick={beginEdit}
          onContextMenu={onContextMenu}
          onMouseOver={(event) => {
            if (event.buttons === 1 && document.activeElement === event.currentTarget)
              pointAt(event, true);
          }}
        >
          <div role="row" aria-rowindex={1} className="grid-header">
            <span role="columnheader">
              <span className="visually-hidden">Address</span>
            </span>
            {Array.from({ length: columns }, (_, column) => (
              <span
                role="columnheader"
                key={column}
                data-current={column === at.column || undefined}
              >
                {hexDigits(column * step, 2)}
              </span>
            ))}
          </div>
          {rows.map((row, offset) => (
            <GridRow
              key={top + offset}
              source={source}
              matches={matches}
              row={row}
              index={top + offset}
              labels={labels}
              selection={selection}
            />
          ))}
          <canvas
            ref={canvas}
            aria-hidden
            width={Math.round(canvasSize.width * devicePixelRatio)}
            height={Math.round(canvasSize.height * devicePixelRatio)}
            style={canvasSize}
          />
        </div>
      </RowScroller>
    </div>
  );
}
