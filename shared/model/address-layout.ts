import { refusal } from '../base/failure';
import { MAX_BROWSED_REGISTERS } from '../base/limits';
import { MAX_U64 } from '../base/numbers';
import { count } from '../base/text';
import {
  countRegisters,
  describeRanges,
  findSpan,
  mergeSpans,
  parseSpans,
  type Hazard,
  type RegisterRange,
  type Span,
} from './address-ranges';
import { addressBytesFor } from './address-spelling';
import type { Chip, ChipSettings, Layout } from './chip';
import { formatLocation, hasPage, parseLocation } from './location';
import { onEveryPage, pagedRanges, selectorHazards } from './paged-layout';
import type { Paging } from './paging';

/**
 * A chip's profile: the valid and the unsafe addresses that the chip library gives for one access
 * method (V4L2 debug ioctls or I2C).
 */
export interface LayoutFacts {
  /** The valid addresses, as sorted and disjoint ranges. Any other address is refused. */
  ranges: RegisterRange[];
  /** Registers whose reads have side effects. Only the "Read once" command reads them. */
  readHazards?: Hazard[];
  /** Registers for which writes are refused, because a write would corrupt them or be lost. */
  writeHazards?: Hazard[];
}

/**
 * The default register width in bytes. Most bridges have 32-bit memory-mapped registers, and most
 * sub-devices have 8-bit registers on a bus.
 */
export function usualSize(kind: Chip['kind']): number {
  return kind === 'bridge' ? 4 : 1;
}

function unknownReach(kind: Chip['kind'], settings: ChipSettings): RegisterRange {
  const step = settings.step ?? usualSize(kind);
  const top = settings.addressBits ? 2n ** BigInt(settings.addressBits) - 1n : MAX_U64;
  const size = (settings.valueBits ?? 0) / 8;
  return { first: 0n, last: top - (top % BigInt(step)), step, size, onRequest: true };
}

function mapHazards(
  kind: Chip['kind'],
  reach: RegisterRange[],
  { hazards = [] }: ChipSettings,
): Hazard[] {
  return hazards.map(({ address, size, reason }) => {
    const start = parseLocation(address);
    const range = reach.find(({ first, last, step }) => first <= start && start - last < step);
    const step = BigInt(range?.step ?? 1);
    const registers = Math.ceil(size / (range?.size || usualSize(kind)));
    // Round down to the start of the register. A map may name one byte of a wide register, but the
    // register can only be read whole.
    const first = start - ((start - (range?.first ?? 0n)) % step);
    return { first, last: start + BigInt(registers - 1) * step, reason, fromMap: true };
  });
}

/** Facts that affect a chip's address layout, beyond its library profile (`LayoutFacts`). */
export interface ChipFacts {
  /** Set if Regscope switches the chip's register pages. The library's ranges cover one page. */
  paging?: Paging;
  /**
   * The addresses that the chip's driver uses or its register map names, in order. They are shown
   * by default, even inside a range that is otherwise read only on request (`onRequest`).
   */
  used?: readonly Span[];
}

/** Clips spans to the addresses that the chip has (`reach`). */
export function withinReach(reach: readonly RegisterRange[], spans: readonly Span[]): Span[] {
  return spans.flatMap((span) =>
    reach
      .filter(({ first, last }) => first <= span.last && span.first <= last)
      .map(({ first, last, step }) => ({
        first: span.first > first ? span.first - ((span.first - first) % BigInt(step)) : first,
        last: span.last < last ? span.last : last,
      })),
  );
}

function defaultRanges(reach: RegisterRange[], used: readonly Span[]): RegisterRange[] {
  const browsed = reach.filter((range) => !range.onRequest);
  const more = withinReach(
    reach.filter((range) => range.onRequest),
    used,
  );
  return more.length > 0 ? cutToReach(reach, [...browsed, ...more]) : browsed;
}

/**
 * Builds a chip's address layout from its profile (the chip library's address ranges) and the
 * user's settings. The settings cannot extend it beyond the profile's ranges.
 */
export function buildLayout(
  kind: Chip['kind'],
  profile: LayoutFacts | undefined,
  settings: ChipSettings,
  { paging, used = [] }: ChipFacts = {},
): Layout {
  const plain = profile?.ranges ?? [unknownReach(kind, settings)];
  const reach = paging ? pagedRanges(plain, paging) : plain;
  const ranges = settings.ranges
    ? resolveSpans(reach, parseSpans(settings.ranges))
    : defaultRanges(reach, used);
  if (countRegisters(ranges) > MAX_BROWSED_REGISTERS) {
    throw refusal(
      `The ranges hold more than ${count(MAX_BROWSED_REGISTERS, 'register')}`,
      'Give a smaller range.',
    );
  }
  const readHazards = [...(profile?.readHazards ?? []), ...mapHazards(kind, reach, settings)];
  return {
    reach,
    ranges,
    readHazards: onEveryPage(readHazards, reach),
    writeHazards: [
      ...(paging ? selectorHazards(paging) : []),
      ...onEveryPage(profile?.writeHazards ?? [], reach),
    ],
  };
}

function formatWithin(reach: readonly RegisterRange[], address: bigint): string {
  return formatLocation(address, addressBytesFor(reach.at(-1)!.last));
}

function outOfReach(reach: readonly RegisterRange[], address: bigint): Error {
  if (reach.length === 0) return refusal('This chip has no registers that can be reached');
  if (hasPage(address) && !hasPage(reach.at(-1)!.first)) {
    return refusal(
      `${formatWithin(reach, address)} is on a page, and this chip is not known to have pages`,
      'If it does have pages, give its page register.',
      'givePageRegister',
    );
  }
  return refusal(
    `${formatWithin(reach, address)} is outside this chip's addresses, where an access could wrap or fault`,
    `Stay within ${describeRanges(reach)}.`,
  );
}

/** Returns the range with a register at this address. Throws if it is out of range or unaligned. */
export function rangeAt(reach: readonly RegisterRange[], address: bigint): RegisterRange {
  const range = findSpan(reach, address);
  // A chip with no known ranges has one range over all 64-bit addresses, which would also match an
  // address with a page packed into its top bits. So check that both have a page, or neither has.
  if (!range || hasPage(address) !== hasPage(range.first)) throw outOfReach(reach, address);
  const excess = (address - range.first) % BigInt(range.step);
  if (excess !== 0n) {
    throw refusal(
      `${formatWithin(reach, address)} is not aligned: registers here are ${range.step} addresses apart`,
      `Did you mean ${formatWithin(reach, address - excess)}?`,
    );
  }
  return range;
}

/**
 * Converts spans to the register ranges that they cover, sorted and without duplicates. Throws if a
 * span starts or ends outside the chip's addresses.
 */
export function resolveSpans(
  reach: readonly RegisterRange[],
  spans: readonly Span[],
): RegisterRange[] {
  for (const { first, last } of spans) {
    rangeAt(reach, first);
    // A span may end inside the last register: 0xff is accepted for a 32-bit register at 0xfc.
    const ends = reach.some((range) => range.first <= last && last - range.last < range.step);
    if (!ends) throw outOfReach(reach, last);
  }
  return cutToReach(reach, spans);
}

function cutToReach(reach: readonly RegisterRange[], spans: readonly Span[]): RegisterRange[] {
  return mergeSpans(spans).flatMap((span) =>
    reach
      .filter((range) => range.first <= span.last && span.first <= range.last)
      .map((range) => {
        const first = span.first > range.first ? span.first : range.first;
        const end = span.last < range.last ? span.last : range.last;
        return { ...range, first, last: end - ((end - first) % BigInt(range.step)) };
      }),
  );
}
