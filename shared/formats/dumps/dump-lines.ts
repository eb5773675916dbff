// Separates a dump from the init list that it was pasted with, as in "I write this, and read that".
import { isPair, parseListLine } from './list-lines';
import { withEnclosures } from './read-list';

const LONGEST_PASTE = 262_144;
const GRID_ROW = /^\s{0,40}(?:0x)?[\da-f]{2,8}:(?: {1,4}(?:[\da-f]{2,8}|x{2,8})\b){4}/i;
const GRID_HEAD =
  /^\s{0,40}0(?:,8)? {1,4}1(?:,9)? {1,4}2\b|^[\s$#]{0,8}(?:sudo )?i2cdump [\w -]{1,80}$/;

export interface Halves {
  dump: string;
  rest: string;
  hasGrid: boolean;
}

/**
 * Returns the text twice: with only the lines that look like a dump, and with only the others. Line
 * numbers are kept. Undefined if there are no lines of either kind.
 */
export function splitOffDump(text: string): Halves | undefined {
  if (text.length > LONGEST_PASTE) return undefined;
  const ofDump = new Set<number>();
  let hasGrid = false;
  for (const [source, enclosure] of withEnclosures(text)) {
    const pair = enclosure || /[,;]$/.test(source.text) ? undefined : parseListLine(source);
    const isRow = !enclosure && GRID_ROW.test(source.text);
    // Without 0x or a colon, `a = 1` is more likely a line of the code.
    const isValue =
      isPair(pair) &&
      (/^0x/i.test(pair.address) || (pair.sign === ':' && /^\d/.test(pair.address))) &&
      /^([:=]|val.*|data)$/i.test(pair.sign) &&
      pair.direction !== 'write';
    hasGrid ||= isRow;
    if (isRow || isValue || (!enclosure && GRID_HEAD.test(source.text))) ofDump.add(source.line);
  }
  const only = (isDump: boolean): string =>
    text
      .split('\n')
      .map((line, index) => (ofDump.has(index + 1) === isDump ? line : ''))
      .join('\n');
  const [dump, rest] = [only(true), only(false)];
  return dump.trim() && rest.trim() ? { dump, rest, hasGrid } : undefined;
}
