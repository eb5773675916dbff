import { refusal } from '../base/failure';
import { compareBigints, partitionPoint } from '../base/numbers';
import { quote } from '../base/text';
import { addressOf, formatLocation, pageOf, parseLocation } from './location';

/** Inclusive addresses as the user gave them, before a chip's layout says what lies between. */
export interface Span {
  first: bigint;
  last: bigint;
}

/** An end without a page is on the page of the start, as in `2:0x00-0xff`. */
export function parseSpan(text: string, parse: (text: string) => bigint = parseLocation): Span {
  const ends = text.split(/-|–|\.\./);
  if (ends.length > 2 || ends.some((end) => end.trim() === '')) {
    throw refusal(`${quote(text)} is not an address or a range`, 'Write 0x10 or 0x10-0x1f.');
  }
  const first = parse(ends[0]!);
  const page = ends[1]?.includes(':') ? '' : (/^\s*\w+:/.exec(ends[0]!)?.[0] ?? '');
  const last = ends[1] === undefined ? first : parse(page + ends[1]);
  if (last < first) {
    throw refusal(
      `The range ${quote(text)} runs backwards`,
      `Write ${formatSpan({ first: last, last: first })}.`,
    );
  }
  return { first, last };
}

/** Parses a list such as `0x00-0xff, 0x3000 - 0x30ff`. */
export function parseSpans(text: string, parse?: (text: string) => bigint): Span[] {
  return text
    .replace(/\s*(-|–|\.\.)\s*/g, '$1')
    .split(/[\s,;]+/)
    .filter((part) => part !== '')
    .map((part) => parseSpan(part, parse));
}

function formatSpan({ first, last }: Span): string {
  if (first === last) return formatLocation(first);
  const end = pageOf(first) === pageOf(last) ? addressOf(last) : last;
  return `${formatLocation(first)}-${formatLocation(end)}`;
}

export function formatSpans(spans: readonly Span[]): string {
  return spans.map(formatSpan).join(', ');
}

export function spanOf(address: bigint): Span {
  return { first: address, last: address };
}

export function findSpan<T extends Span>(spans: readonly T[], address: bigint): T | undefined {
  return spans.find((span) => span.first <= address && address <= span.last);
}

/** Like `findSpan`, but fast, for ranges that are sorted and disjoint. */
export function findRange<T extends Span>(ranges: readonly T[], address: bigint): T | undefined {
  const range = ranges[partitionPoint(ranges.length, (index) => ranges[index]!.last >= address)];
  return range && range.first <= address ? range : undefined;
}

export function hasRegister(ranges: readonly RegisterRange[], address: bigint): boolean {
  const range = findRange(ranges, address);
  return range !== undefined && (address - range.first) % BigInt(range.step) === 0n;
}

/** Sorts spans and joins those that overlap, so that no register is read twice. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { first, last } of [...spans].sort((a, b) => compareBigints(a.first, b.first))) {
    const previous = merged.at(-1);
    if (!previous || first > previous.last) merged.push({ first, last });
    else if (last > previous.last) previous.last = last;
  }
  return merged;
}

/** Ranges that follow one another without a gap as one span, for showing. */
export function mergeAdjacent(ranges: readonly RegisterRange[]): Span[] {
  const spans: Span[] = [];
  ranges.forEach(({ first, last }, index) => {
    const above = ranges[index - 1];
    if (above && above.last + BigInt(above.step) === first) spans.at(-1)!.last = last;
    else spans.push({ first, last });
  });
  return spans;
}

const MOST_SPANS_TOLD = 8;

/** For a message or a list of facts, where a hundred spans would say no more than the first few. */
export function describeRanges(ranges: readonly RegisterRange[]): string {
  const spans = mergeAdjacent(ranges);
  const more = spans.length - MOST_SPANS_TOLD;
  return formatSpans(spans.slice(0, MOST_SPANS_TOLD)) + (more > 0 ? ` and ${more} more` : '');
}

export function countRegisters(ranges: readonly RegisterRange[]): number {
  let total = 0;
  for (const { first, last, step } of ranges) total += Number((last - first) / BigInt(step)) + 1;
  return total;
}

export function addressesIn(ranges: readonly RegisterRange[]): bigint[] {
  const addresses: bigint[] = [];
  for (const { first, last, step } of ranges) {
    for (let address = first; address <= last; address += BigInt(step)) addresses.push(address);
  }
  return addresses;
}

/** Only the ends, as a request takes them. */
export function bareSpans(spans: readonly Span[]): Span[] {
  return spans.map(({ first, last }) => ({ first, last }));
}

/** Evenly spaced registers of one width. `last` is the address of the last register. */
export interface RegisterRange {
  first: bigint;
  last: bigint;
  step: number;
  /** The real width in bytes, whatever the driver reports. 0: unknown. */
  size: number;
  /** The page or block, for chips that have several. */
  label?: string;
  /** Safe to address, but not browsed or dumped until asked for: card memory, aliases. */
  onRequest?: boolean;
}

/** Inclusive addresses, with a reason that reads as a clause: "reading it drains a FIFO". */
export interface Hazard {
  first: bigint;
  last: bigint;
  reason: string;
  /** It comes from the user's map or edits, and so can be taken back. */
  fromMap?: boolean;
  /** It only guards the choice of page, which a sequence may make for itself. */
  selectsPage?: boolean;
}
