// Lines to show a user who has to say which number is what, and a first guess at that.
import { roleOfName } from '../reading/roles';
import { codeLinesOf } from './comments';
import { isNumberToken, tokensOf } from './pattern';

const SEARCHED_LENGTH = 262_144;
const LONGEST_SAMPLE = 200;
const MOST_TOKENS = 48;
const MAX_SAMPLES = 8;
const GUESSED = ['address', 'value', 'mask', 'page'];

/** A line in pieces that join up again. */
export interface Piece {
  text: string;
  isNumber: boolean;
}

/** A number may have letters around it, as in `R0x3000` and `10ms`. */
const PIECE = /(0x[\da-f]+|\d+\.\d+(?!\w)|\b\d+(?=[mu]?s\b)|\b(?=[a-f]*\d)[\da-f]+h?\b)/i;

export function piecesOf(sample: string): Piece[] {
  const pieces = sample.split(PIECE).map((text, index) => ({ text, isNumber: index % 2 === 1 }));
  return pieces.filter(({ text }) => text !== '');
}

/** `names` has a placeholder's name for each number. Those without one may be any number. */
export function patternOf(sample: string, names: readonly (string | undefined)[]): string {
  let number = 0;
  const pieces = piecesOf(sample.replace(/\s*[,;]?(\s*\\)?$/, ''));
  return pieces
    .map(({ text, isNumber }) => (isNumber ? `{${names[number++] ?? '_'}}` : text))
    .join('');
}

/** By the word before each, as in `reg = 0x10`. */
function labelledNames(pieces: Piece[]): (string | undefined)[] {
  return pieces.flatMap(({ isNumber }, at) => {
    const role = roleOfName(/(\w+) ?[=:] ?$/.exec(pieces[at - 1]?.text ?? '')?.[1] ?? '');
    const name = role === 'register' ? 'address' : role;
    return isNumber ? [GUESSED.includes(name ?? '') ? name : undefined] : [];
  });
}

/** A lone number is a delay. Otherwise labels tell, or else the widest number is the address. */
export function guessNames(sample: string): (string | undefined)[] {
  const pieces = piecesOf(sample);
  const numbers = pieces.filter(({ isNumber }) => isNumber);
  if (numbers.length === 1) return [/usleep|udelay|us\b/i.test(sample) ? 'delay:us' : 'delay'];
  const labelled = labelledNames(pieces);
  const named = labelled.filter(Boolean);
  if (named.includes('address') && named.includes('value') && new Set(named).size === named.length)
    return labelled;
  const marked = numbers.filter(({ text }) => /^0x/i.test(text));
  const likely = marked.length > 1 ? marked : numbers;
  const widest = Math.max(...likely.slice(0, -1).map(({ text }) => text.length));
  const at = likely.slice(0, -1).findLastIndex(({ text }) => text.length === widest);
  return numbers.map((each) =>
    each === likely[at] ? 'address' : each === likely[at + 1] ? 'value' : undefined,
  );
}

export function mightBeWrite(sample: string): boolean {
  return guessNames(sample).includes('value');
}

function mightHoldStep(code: string): boolean {
  const numbers = piecesOf(code).filter(({ isNumber }) => isNumber).length;
  const isShort = code.length <= LONGEST_SAMPLE && tokensOf(code).length <= MOST_TOKENS;
  return isShort && (numbers > 1 || (numbers === 1 && /delay|sleep|wait|pause/i.test(code)));
}

/** A line of each shape, the commonest first. One that is alone of its shape needs a `0x` number. */
export function findSamples(text: string, isWanted: (line: number) => boolean): string[] {
  const shapes = new Map<string, { sample: string; amount: number }>();
  for (const { line, code } of codeLinesOf(text.slice(0, SEARCHED_LENGTH), '')) {
    if (code.length > LONGEST_SAMPLE || !isWanted(line) || !mightHoldStep(code)) continue;
    const shape = tokensOf(code).map((token) =>
      isNumberToken(token) || /^[a-f]{2}$|0x/i.test(token) ? '0' : token,
    );
    const key = shape.join(' ').replace(/ [,;]$/, '');
    const known = shapes.get(key) ?? { sample: code.replace(/\s+/g, ' '), amount: 0 };
    shapes.set(key, { ...known, amount: known.amount + 1 });
  }
  return [...shapes.values()]
    .filter(({ sample, amount }) => amount > 1 || /0x|delay|sleep|wait|pause/i.test(sample))
    .sort((a, b) => b.amount - a.amount)
    .slice(0, MAX_SAMPLES)
    .map(({ sample }) => sample);
}
