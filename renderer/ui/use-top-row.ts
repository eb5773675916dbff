import { useState } from 'react';
import { clamp } from '@shared/base/numbers';

interface Viewport {
  rowCount: number;
  pageRows: number;
  /** The index of the cursor's row, or a negative number if there is no cursor. */
  cursorRow: number;
  /** Whenever this changes, the cursor's row is brought into view. */
  revealKey: string;
}

/** Tracks the first row on screen. It is computed during the render, so no wrong rows flash by. */
export function useTopRow({ rowCount, pageRows, cursorRow, revealKey }: Viewport): {
  top: number;
  lastTop: number;
  setTop: (top: number) => void;
} {
  const [state, setState] = useState({ top: 0, pageRows, revealKey: '' });
  const lastTop = Math.max(rowCount - pageRows, 0);
  let top = clamp(state.top, 0, lastTop);
  // Keep the cursor in view while a message or another pane takes some of the height. This shift is
  // not stored, so the same rows return with the height, and no others need to be read.
  if (pageRows > 0 && cursorRow < state.top + state.pageRows)
    top = Math.max(top, cursorRow - pageRows + 1);
  if (pageRows > 0 && cursorRow >= 0 && state.revealKey !== revealKey) {
    const near = clamp(top, cursorRow - pageRows + 1, cursorRow);
    const farOff = Math.abs(near - top) > pageRows;
    top = clamp(farOff ? cursorRow - Math.floor(pageRows / 3) : near, 0, lastTop);
    setState({ top, pageRows, revealKey });
  }
  return { top, lastTop, setTop: (row) => setState({ top: row, pageRows, revealKey }) };
}
