import { useEffect, useReducer, useSyncExternalStore } from 'react';
import { usualSize } from '@shared/layout';
import { cellState, STALE_AFTER_MS, type Cell, type Cells, type CellState } from './cell';
import type { Source } from './source';

/** One register for React, which also hears when it turns stale. */
export function useCell(cells: Cells, address: bigint): { cell?: Cell; state: CellState } {
  const cell = useSyncExternalStore(cells.subscribe, () => cells.get(address));
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  useEffect(() => {
    if (cell?.readAt === undefined) return;
    const timer = setTimeout(renderAgain, cell.readAt + STALE_AFTER_MS - Date.now() + 10);
    return () => clearTimeout(timer);
  }, [cell]);
  return { cell, state: cellState(cell, Date.now()) };
}

/** The width in bytes that every register of the source fits in. */
export function useWidestSize({ cells, ranges, chip }: Source): number {
  const seen = useSyncExternalStore(cells.subscribe, () => cells.widestSize);
  const known = chip ? Math.max(seen, ...ranges.map((range) => range.size)) : seen;
  return known || usualSize(chip?.kind ?? 'subdev');
}
