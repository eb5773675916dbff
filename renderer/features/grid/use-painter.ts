import { useLayoutEffect, useRef, type RefObject } from 'react';
import { differsFrom, type Baseline } from '../../state/baseline';
import { cellState, cellText, STALE_AFTER_MS, type Cell, type Cells } from '../../state/cells/cell';
import type { CellTest } from '../../state/narrowing';
import { themeColours, useIsDark } from '../../ui/canvas-theme';
import { DigitImage, Glyphs, type Box, type DigitCell, type Digits } from './digit-canvas';
import { CURSOR_ID } from './GridRow';

/**
 * A cell's element holds its value as invisible text, for screen readers. Each new text needs a
 * layout, so if more than this many change again and again, they only say that they are changing.
 * The cursor's cell always has its value.
 */
const FEW_TEXTS = 64;
const CHANGING = 'changing';
/** The texts come back once so many values have not changed for this long. */
const CALM_MS = 400;

interface PaintedCell extends DigitCell {
  address: bigint;
  element: HTMLElement;
  isCursor: boolean;
  flash?: string;
  /** The text that the element was last given. */
  text?: string;
}

interface Marking {
  baseline?: Baseline;
  passes?: CellTest;
}

function boxOf(element: Element, origin: DOMRect): Box {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { x: Math.round(left - origin.left), y: Math.round(top - origin.top), width, height };
}

/** Sets the attributes by which CSS gives a cell its background. */
function mark(painted: PaintedCell, digits: Digits, cell: Cell | undefined): void {
  const { element, digits: before } = painted;
  if (before?.state !== digits.state) element.dataset.state = digits.state;
  if (before?.differs !== digits.differs) element.toggleAttribute('data-differs', digits.differs);
  if (before?.isDimmed !== digits.isDimmed)
    element.toggleAttribute('data-filtered', digits.isDimmed);
  // Flash the cell when the trace shows a write to its register. Alternating between two CSS
  // animations makes every write restart the flash.
  const isWritten = digits.state === 'seen' && cell!.seen!.kind === 'write';
  const flash = isWritten ? String(cell!.seen!.times % 2) : undefined;
  if (before && flash === painted.flash) return;
  painted.flash = flash;
  if (flash === undefined) delete element.dataset.flash;
  else element.dataset.flash = flash;
}

function writeText(painted: PaintedCell, text = painted.digits!.text): void {
  const { element } = painted;
  if (painted.text === text) return;
  painted.text = text;
  // Changing a text node is cheaper than replacing it.
  if (!element.firstChild) element.textContent = text;
  else if (element.firstChild.nodeValue !== text) element.firstChild.nodeValue = text;
}

/**
 * Shows values in the elements that React has marked with `data-address`, and keeps them current
 * without a render. The digits go on `canvas`, which lies over those elements.
 */
export function usePainter(
  canvas: RefObject<HTMLCanvasElement | null>,
  cells: Cells,
  size: number,
  { baseline, passes }: Marking,
): void {
  const glyphs = useRef<Glyphs>(undefined);
  const isDark = useIsDark();
  const zoom = devicePixelRatio;
  useLayoutEffect(() => {
    glyphs.current = new Glyphs(themeColours(canvas.current!));
  }, [canvas, isDark, zoom]);
  useLayoutEffect(() => {
    const grid = canvas.current!.parentElement!;
    const origin = grid.getBoundingClientRect();
    const all = [...grid.querySelectorAll<HTMLElement>('[data-address]')].map(
      (element): PaintedCell => ({
        address: BigInt(element.dataset.address!),
        element,
        isCursor: element.id === CURSOR_ID,
        box: boxOf(element, origin),
        isTinted: 'named' in element.dataset || element.ariaSelected === 'true',
      }),
    );
    const draft = grid.querySelector('.draft > span');
    const covered = draft ? boxOf(draft, origin) : undefined;
    const image = new DigitImage(canvas.current!, glyphs.current!, covered);
    const byAddress = new Map(all.map((painted) => [painted.address, painted]));
    const dirty = new Set<PaintedCell>();
    let frame: number | undefined;
    let calmTimer: ReturnType<typeof setTimeout> | undefined;
    let staleTimer: ReturnType<typeof setTimeout> | undefined;

    /** Works out how a cell looks now, and returns whether that is new. */
    function update(painted: PaintedCell, now: number): boolean {
      const { address, digits: before } = painted;
      const cell = cells.get(address);
      const digits = {
        text: cellText(cell, size),
        state: cellState(cell, now),
        isZero: cell?.value === 0n,
        differs: differsFrom(baseline, address, cell),
        isDimmed: passes !== undefined && !passes(address, cell),
      };
      mark(painted, digits, cell);
      painted.digits = digits;
      return (
        before?.text !== digits.text ||
        before.state !== digits.state ||
        before.differs !== digits.differs ||
        before.isDimmed !== digits.isDimmed
      );
    }

    function writeTexts(changed: PaintedCell[]): void {
      const isBusy = changed.length > FEW_TEXTS && calmTimer !== undefined;
      for (const painted of changed)
        writeText(painted, isBusy && !painted.isCursor ? CHANGING : undefined);
      if (changed.length <= FEW_TEXTS) return;
      clearTimeout(calmTimer);
      calmTimer = setTimeout(() => {
        calmTimer = undefined;
        for (const painted of all) writeText(painted);
      }, CALM_MS);
    }

    function paint(wanted: Iterable<PaintedCell>): void {
      const now = Date.now();
      const changed = [...wanted].filter((painted) => update(painted, now));
      image.draw(changed);
      writeTexts(changed);
    }

    /** Paints every cell, and plans to do so again when the next value goes stale. */
    function paintAll(): void {
      paint(all);
      const now = Date.now();
      let nextStale = Infinity;
      for (const { address } of all) {
        const staleAt = (cells.get(address)?.readAt ?? Infinity) + STALE_AFTER_MS;
        if (staleAt > now) nextStale = Math.min(nextStale, staleAt);
      }
      clearTimeout(staleTimer);
      staleTimer = nextStale < Infinity ? setTimeout(paintAll, nextStale - now + 10) : undefined;
    }

    function paintFrame(): void {
      paint(dirty);
      dirty.clear();
      frame = undefined;
    }

    paintAll();
    // The first painting gives every cell its text, which is not a sign of changing values.
    clearTimeout(calmTimer);
    calmTimer = undefined;
    const unsubscribe = cells.subscribe((addresses) => {
      if (!addresses || staleTimer === undefined) return paintAll();
      for (const address of addresses) {
        const painted = byAddress.get(address);
        if (painted) dirty.add(painted);
      }
      frame ??= requestAnimationFrame(paintFrame);
    });
    return () => {
      unsubscribe();
      clearTimeout(staleTimer);
      clearTimeout(calmTimer);
      if (frame !== undefined) cancelAnimationFrame(frame);
    };
  });
}
