import { useCallback, useEffect, useSyncExternalStore } from 'react';
import { attempt } from '@shared/base/failure';
import { usualSize } from '@shared/model/address-layout';
import type { ValueRef } from '@shared/model/value-placement';
import { useRenderAgain } from '../ui/use-render-again';
import { cellState, STALE_AFTER_MS, type Cell, type Cells, type CellState } from './cells/cell';
import { joinCells, placementIn } from './named-values';
import type { Source } from './source';

/** Text that React renders follows a polled value at most this often. The grid shows every sample. */
const RENDER_INTERVAL_MS = 80;

/** Like `cells.subscribe`, but passes on the first change at once, and later ones at intervals. */
function subscribeCalmly(cells: Cells, changed: () => void): () => void {
  let pause: ReturnType<typeof setTimeout> | undefined;
  let isDue = false;
  function pass(): void {
    isDue = pause !== undefined;
    if (isDue) return;
    changed();
    pause = setTimeout(() => {
      pause = undefined;
      if (isDue) pass();
    }, RENDER_INTERVAL_MS);
  }
  const unsubscribe = cells.subscribe(pass);
  return () => {
    unsubscribe();
    clearTimeout(pause);
  };
}

/** Subscribes a component to a register value. It also renders again when the value goes stale. */
export function useValue(source: Source, ref: ValueRef): { cell?: Cell; state: CellState } {
  const { cells } = source;
  const placed = attempt(() => placementIn(source, ref));
  const parts = placed.ok ? placed.value.parts : [];
  const subscribe = useCallback((changed: () => void) => subscribeCalmly(cells, changed), [cells]);
  useSyncExternalStore(subscribe, () =>
    parts
      .map(({ address }) => cells.get(address))
      .map((part) => [part?.readAt, part?.outdated, part?.value].join())
      .join(),
  );
  const unplaced: Cell | undefined =
    source.chip && !placed.ok ? { size: 0, problem: placed.failure } : undefined;
  const cell = placed.ok ? joinCells(cells, placed.value) : unplaced;
  const readAt = cell?.readAt;
  const renderAgain = useRenderAgain();
  useEffect(() => {
    if (readAt === undefined) return;
    const timer = setTimeout(renderAgain, readAt + STALE_AFTER_MS - Date.now() + 10);
    return () => clearTimeout(timer);
  }, [readAt, renderAgain]);
  return { cell, state: (cell ?? source.chip) ? cellState(cell, Date.now()) : 'absent' };
}

/** Returns the size in bytes of the source's widest register. */
export function useWidestSize({ cells, ranges, chip }: Source): number {
  const stated = ranges.reduce((widest, range) => Math.max(widest, range.size), 0);
  return useSyncExternalStore(
    cells.subscribe,
    () => Math.max(stated, cells.widestSize) || usualSize(chip?.kind ?? 'subdev'),
  );
}
