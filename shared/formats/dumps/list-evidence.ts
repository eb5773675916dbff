// Two numbers on a line are not always a register and its value. This file uses the other lines of
// the text to decide whether they are.
import { directionOf as directionInWords, type Direction } from '../reading/log-words';
import { isBare, parseCell } from '../reading/numbers';
import type { Pair } from './list-lines';

/**
 * Why an imported line is not used. `isLost` says whether a real register value or write may be
 * missing as a result; if it is unset, that is guessed from the line's text.
 */
export interface Objection {
  reason: string;
  isLost?: boolean;
}

/** This many lines with the same wording around two numbers are taken as addresses and values. */
const FEWEST_ALIKE = 3;
const BLOCK_BYTES = 0x400n;
const NOTHING_SHOWS = 'nothing shows that its numbers are an address and a value';
const REGISTER_WORD = /reg|addr|offset|dump/i;

/**
 * Whether a line is just two numbers without 0x. If the other lines of a register list have 0x,
 * such a line is more likely a date or a size than an address and a value.
 */
function isStray({ prefix, text, address }: Pair): boolean {
  return prefix === '' && /^[^x=]*$/i.test(text) && isBare(address);
}

/**
 * Whether nothing on the line shows that its numbers are an address and a value, as in
 * `chip id: 0x56 0x40` or `gain: 0x10 -> 0x20`.
 */
function isUnexplained({ prefix, sign, address, direction }: Pair): boolean {
  if (direction || REGISTER_WORD.test(prefix) || /^[:=a-z]\w*$|<-/i.test(sign)) return false;
  return prefix !== '' || isBare(address);
}

function shapeOf({ prefix, sign }: Pair): string {
  return `${prefix.replace(/\d+/g, '0')} ${sign}`;
}

function countShapes(pairs: readonly Pair[]): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const shape of pairs.map(shapeOf)) amounts.set(shape, (amounts.get(shape) ?? 0) + 1);
  return amounts;
}

/** Whether lines such as `0x01 -> 0x3000` might have the value first and the address second. */
function mayPointAtAddress(pairs: readonly Pair[]): boolean {
  const isByte = (text: string): boolean => (parseCell(text, 16) ?? 0n) <= 0xffn;
  const variety = (cell: 'address' | 'value'): number =>
    new Set(pairs.map((pair) => pair[cell])).size;
  const hasWideTargets = pairs.every(
    ({ sign, address, value }) => sign.endsWith('>') && isByte(address) && !isByte(value),
  );
  return hasWideTargets && variety('value') >= variety('address');
}

/**
 * Whether lines that describe their registers in free words are a dump, and not prose. They must be
 * the text's only pairs, give each address once, and begin alike or run up through one block.
 */
function isDescribedDump(pairs: readonly Pair[]): boolean {
  const isValue = ({ isDescribed, prefix }: Pair): boolean =>
    isDescribed === true && directionInWords(prefix) !== 'write';
  if (pairs.length < FEWEST_ALIKE || !pairs.every(isValue)) return false;
  const addresses = pairs.map(({ address }) => BigInt(address));
  const beginAlike = new Set(pairs.map(({ prefix }) => prefix.split(' ')[0])).size === 1;
  const runUp = addresses
    .slice(1)
    .every((address, at) => address > addresses[at]! && address - addresses[at]! < BLOCK_BYTES);
  return new Set(addresses).size === pairs.length && (beginAlike || runUp);
}

/**
 * Returns a function that says whether a logged address/value pair is a read or a write. In a log
 * that uses `<-`, `0x10 <- 0x01` is a write and `0x10 -> 0x01` is a read.
 */
export function directionsAmong(pairs: readonly Pair[]): (pair: Pair) => Direction | undefined {
  const hasWriteArrows = pairs.some(({ sign }) => sign === '<-');
  return ({ direction, sign }) => {
    if (direction || !hasWriteArrows) return direction;
    return sign === '<-' ? 'write' : sign === '->' ? 'read' : undefined;
  };
}

/**
 * Returns a function that gives the reason why a line's two numbers should not be imported as an
 * address and a value, or undefined if they should. It compares the line with all the text's lines.
 */
export function judgeAmong(
  pairs: readonly Pair[],
  otherLines: number,
  hasFailures: boolean,
): (pair: Pair) => Objection | undefined {
  const plain = pairs.filter(({ isDescribed }) => !isDescribed);
  const hasStrays = plain.filter(isStray).length * 2 <= plain.length;
  const directionOf = directionsAmong(pairs);
  const hasWrites = pairs.some((pair) => directionOf(pair) === 'write');
  const reachesTop = pairs.some(({ address }) => /^(0x)?fff[0-9a-e]h?$/i.test(address));
  const mayBeReversed = !pairs.some(directionOf) && mayPointAtAddress(pairs);
  const alike = countShapes(pairs.filter(isUnexplained));
  const isSupported = (pair: Pair): boolean => {
    const amount = alike.get(shapeOf(pair))!;
    const isMostOfText = amount * 2 > pairs.length + otherLines;
    return (
      amount >= FEWEST_ALIKE || isMostOfText || (pair.prefix === '' && otherLines < pairs.length)
    );
  };
  const takesDescribed = !hasFailures && isDescribedDump(pairs);
  return (pair) => {
    if (pair.isDescribed && !takesDescribed) return { reason: NOTHING_SHOWS };
    if (hasStrays && isStray(pair)) return { reason: 'unlike the others, it has no 0x' };
    if (hasWrites && directionOf(pair) === 'read')
      return { reason: 'it only reads', isLost: false };
    if (mayBeReversed) return { reason: 'either number could be the address', isLost: true };
    if (isUnexplained(pair) && !isSupported(pair)) return { reason: NOTHING_SHOWS };
    const mayBeMarker = !reachesTop && /^(0x)?ffffh?$/i.test(pair.address) && pairs.length > 1;
    return mayBeMarker
      ? {
          reason: 'its address may be a marker for a delay or for the end of the table',
          isLost: true,
        }
      : undefined;
  };
}
