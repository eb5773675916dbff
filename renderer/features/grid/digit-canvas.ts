// Draws the grid's digits by copying ready-made glyphs into one image. Without a GPU, a thousand
// texts take several frames to lay out as elements, and half a frame to draw with `fillText`.
// The look must match that of `.value` in theme.css.
import type { CellState } from '../../state/cells/cell';
import type { Colours } from '../../ui/canvas-theme';

/** A rectangle in CSS pixels, from the canvas's top left corner. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Digits {
  text: string;
  state: CellState;
  isZero: boolean;
  /** The value differs from the baseline. */
  differs: boolean;
  /** The register does not pass the filter. */
  isDimmed: boolean;
}

export interface DigitCell {
  box: Box;
  /** The cell is selected or part of a named value, and so has a tinted background. */
  isTinted: boolean;
  digits?: Digits;
  /** The number of characters that were last drawn. */
  drawnLength?: number;
}

const FONT = "13px 'JetBrains Mono Variable', monospace";
/** The box of one glyph, and its baseline and underline, in CSS pixels from the top of the row. */
const GLYPH = { width: 8, top: 6, height: 16, baseline: 17, underline: 20 };
const DIMMED_OPACITY = 0.3;

function colourOf({ state, isZero }: Digits, isTinted: boolean): keyof Colours {
  if (state === 'failed') return 'failure';
  if (state === 'changed') return 'text';
  // The faint colour has too little contrast on a tinted background.
  if (isZero || state === 'unread' || state === 'untried') return isTinted ? 'muted' : 'faint';
  return state === 'stale' || state === 'skipped' ? 'muted' : 'text';
}

function renderGlyph(
  character: string,
  digits: Digits,
  colour: string,
  accent: string,
): Uint32Array {
  const { state, differs, isDimmed } = digits;
  const [width, height] = [
    Math.round(GLYPH.width * devicePixelRatio),
    Math.round(GLYPH.height * devicePixelRatio),
  ];
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(0, -GLYPH.top);
  context.font = `${state === 'stale' ? 'italic ' : ''}${differs ? 'bold ' : ''}${FONT}`;
  context.globalAlpha = isDimmed ? DIMMED_OPACITY : 1;
  context.fillStyle = colour;
  // An italic glyph leans to the right, and would leave its box.
  context.fillText(character, state === 'stale' ? -1 : 0, GLYPH.baseline);
  context.fillStyle = accent;
  if (state === 'changed') context.fillRect(0, GLYPH.underline, GLYPH.width + 1, 2);
  if (state === 'seen') for (const x of [1, 5]) context.fillRect(x, GLYPH.underline, 2, 2);
  return new Uint32Array(context.getImageData(0, 0, width, height).data.buffer);
}

/** The glyphs of one theme at one zoom level, each rendered when it is first needed. */
export class Glyphs {
  private readonly byLook = new Map<string, Record<string, Uint32Array | undefined>>();

  constructor(private readonly colours: Colours) {}

  /** Returns a function that gives the pixels of each character, in the look of this cell. */
  of({ digits, isTinted }: DigitCell): (character: string) => Uint32Array {
    const { colours, byLook } = this;
    const colour = colourOf(digits!, isTinted);
    const look = [colour, digits!.state, digits!.differs, digits!.isDimmed].join();
    const glyphs = byLook.get(look) ?? {};
    byLook.set(look, glyphs);
    return (character) =>
      (glyphs[character] ??= renderGlyph(character, digits!, colours[colour], colours.accent));
  }
}

function looksAlike(a: DigitCell, b: DigitCell): boolean {
  const [first, second] = [a.digits!, b.digits!];
  return (
    first.state === second.state &&
    first.differs === second.differs &&
    first.isDimmed === second.isDimmed &&
    colourOf(first, a.isTinted) === colourOf(second, b.isTinted)
  );
}

/** The image on the grid's canvas, which begins blank. */
export class DigitImage {
  private readonly image: ImageData;
  private readonly stride: number;
  private readonly pixels: Uint32Array;
  /** A copy of `devicePixelRatio`, which is slow to read. */
  private readonly scale = devicePixelRatio;

  /** `covered` is left blank, for text that lies over the grid. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly glyphs: Glyphs,
    private readonly covered?: Box,
  ) {
    this.image = new ImageData(canvas.width, canvas.height);
    this.stride = canvas.width;
    this.pixels = new Uint32Array(this.image.data.buffer);
    canvas.getContext('2d')!.clearRect(0, 0, canvas.width, canvas.height);
  }

  draw(cells: readonly DigitCell[]): void {
    if (cells.length === 0) return;
    let [top, bottom] = [Infinity, 0];
    let glyphOf = this.glyphs.of(cells[0]!);
    cells.forEach((cell, index) => {
      if (index > 0 && !looksAlike(cells[index - 1]!, cell)) glyphOf = this.glyphs.of(cell);
      this.drawCell(cell, glyphOf);
      top = Math.min(top, cell.box.y);
      bottom = Math.max(bottom, cell.box.y + cell.box.height);
    });
    if (this.covered) this.clear(this.covered);
    const rows = [this.toPixels(top), this.toPixels(bottom) - this.toPixels(top)] as const;
    this.canvas.getContext('2d')!.putImageData(this.image, 0, 0, 0, rows[0], this.stride, rows[1]);
  }

  private drawCell(cell: DigitCell, glyphOf: (character: string) => Uint32Array): void {
    const { pixels, stride } = this;
    const { box } = cell;
    const { text } = cell.digits!;
    // Glyphs replace the pixels below them, so only a shorter text would leave some behind.
    if (text.length < (cell.drawnLength ?? 0)) this.clear(box);
    cell.drawnLength = text.length;
    const width = this.toPixels(GLYPH.width);
    const left = Math.round(this.toPixels(box.x + box.width / 2) - (text.length * width) / 2);
    for (let position = 0; position < text.length; position++) {
      const glyph = glyphOf(text[position]!);
      let at = this.toPixels(box.y + GLYPH.top) * stride + left + position * width;
      for (let from = 0; from < glyph.length; at += stride - width)
        for (let x = 0; x < width; x++) pixels[at++] = glyph[from++]!;
    }
  }

  private toPixels(cssPixels: number): number {
    return Math.round(cssPixels * this.scale);
  }

  private clear({ x, y, width, height }: Box): void {
    const { stride } = this;
    const right = Math.min(this.toPixels(x + width), stride);
    for (let row = this.toPixels(y); row < this.toPixels(y + height); row++)
      this.pixels.fill(0, row * stride + this.toPixels(x), row * stride + right);
  }
}
