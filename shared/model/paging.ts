import { refusal } from '../base/failure';
import { hex, parseNumber } from '../base/numbers';
import { quote } from '../base/text';
import { findSpan, type Span } from './address-ranges';
import {
  addressOf,
  formatPage,
  hasPage,
  LAST_PAGE,
  onPage,
  pageOf,
  parseLocation,
  type Location,
} from './location';

export interface Page {
  page: number;
  label?: string;
  /** What is written to select it, if that is not its number. */
  code?: number;
  /** For a map at a bus address of its own: the register of page 0 that holds that address. */
  addressAt?: number;
  /** The only addresses that it changes. The others are the same on every page. */
  spans?: Span[];
}

/** A register that is on every page, and that holds the number of the selected one. */
export interface Selector {
  address: number;
  size: number;
  /** The bits that select. Others may reset the chip, so they are never written back. */
  mask?: number;
  /** Nothing shows that it can be read back, so what a read gives is not relied on. */
  mayBeWriteOnly?: boolean;
}

/** How a chip has more registers than addresses. */
export interface Paging {
  /** Unset where each page is a map at a bus address of its own. */
  selector?: Selector;
  /** Those that are browsed and dumped. */
  pages: Page[];
  /** The others up to this one can be reached on request. */
  lastPage?: number;
  /**
   * The page is the address from bit 8 up, as the driver's debug callbacks have it. Otherwise a
   * plain address means whichever page is selected.
   */
  inAddress?: boolean;
}

/** For a chip of which only the user says that it has pages. */
export function pagingBy(address: number, size: number): Paging {
  return { selector: { address, size, mayBeWriteOnly: true }, pages: [], lastPage: LAST_PAGE };
}

export function pageLabel(paging: Paging | undefined, page: number): string {
  return paging?.pages.find((each) => each.page === page)?.label ?? `Page ${formatPage(page)}`;
}

/** The chip's own spelling of a location. */
export function fitLocation(paging: Paging | undefined, location: Location): Location {
  if (!paging?.inAddress || !hasPage(location)) return location;
  const address = addressOf(location);
  if (address > 0xffn) throw refusal(`${hex(address)} is past the end of a page`);
  return (BigInt(pageOf(location)!) << 8n) | address;
}

/** The reverse of `fitLocation`: the page stands apart from the address. */
export function spellPage(paging: Paging | undefined, location: Location): Location {
  if (!paging?.inAddress || location > 0xffffn) return location;
  return onPage(Number(location >> 8n), location & 0xffn);
}

export function isSelector(paging: Paging | undefined, location: Location): boolean {
  const selector = paging?.selector;
  if (!selector) return false;
  return addressOf(spellPage(paging, location)) === BigInt(selector.address);
}

/** Whether a write to the selector makes this location another register. */
export function followsSelector(paging: Paging | undefined, location: Location): boolean {
  if (!paging?.selector || hasPage(spellPage(paging, location))) return false;
  const { pages } = paging;
  return pages.length === 0 || pages.some(({ spans }) => !spans || findSpan(spans, location));
}

export function codeOfPage({ pages }: Paging, page: number): bigint {
  return BigInt(pages.find((each) => each.page === page)?.code ?? page);
}

export function selectingBits({ size, mask }: Selector): bigint {
  return mask === undefined ? (1n << BigInt(size * 8)) - 1n : BigInt(mask);
}

/** Undefined if the value selects none, or several. */
export function pageSelectedBy(paging: Paging, value: bigint): number | undefined {
  const code = Number(value & selectingBits(paging.selector!));
  const coded = paging.pages.filter((each) => each.code !== undefined);
  if (coded.length > 0) return coded.find((each) => each.code === code)?.page;
  return code <= LAST_PAGE ? code : undefined;
}

function parsePage(paging: Paging | undefined, text: string): number {
  if (/^\d/.test(text.trim())) return Number(parseNumber(text));
  const word = (label: string): string => label.toLowerCase().replace(/[^a-z\d]/g, '');
  const named = paging?.pages.filter(({ label }) => label !== undefined) ?? [];
  const found = named.find(({ label }) => word(label!) === word(text));
  if (found) return found.page;
  const names = named.map(({ label }) => word(label!)).join(', ');
  throw refusal(
    `No page is named ${quote(text)}`,
    names ? `There are ${names}.` : 'Write its number, as in 2:0x44.',
  );
}

/** Parses `0x44`, `2:0x44` or `hdmi:0x44`, and gives it in the chip's own spelling. */
export function parseLocationOn(
  paging: Paging | undefined,
  text: string,
  parseAddress?: (text: string) => bigint,
): Location {
  const location = parseLocation(text, parseAddress, (page) => parsePage(paging, page));
  return fitLocation(paging, location);
}

export function fitSpans(paging: Paging | undefined, spans: readonly Span[]): Span[] {
  return spans.map(({ first, last }) => ({
    first: fitLocation(paging, first),
    last: fitLocation(paging, last),
  }));
}
