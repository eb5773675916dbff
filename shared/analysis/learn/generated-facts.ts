// Makes the part of a chip file that comes from its driver's source: the other names, the named
// registers and the addresses in use. The built-in library and a learnt chip both get theirs here.
import { formatRegisters, formatUsed, parseUsed } from '../../chips/entry/generated-facts';
import type { LibraryEntry } from '../../chips/library-entry';
import { rangeAt, withinReach } from '../../model/address-layout';
import { mergeSpans, type RegisterRange, type Span } from '../../model/address-ranges';
import type { MapRegister } from '../../model/map/map';
import { pagedRanges } from '../../model/paged-layout';
import { placeIn } from '../../model/value-placement';
import type { Behaviour } from './behaviour';
import { correctedMap } from './correct-map';
import type { Correction } from './correction';
import { namesOfDriver } from './driver-names';

export interface GeneratedFacts {
  otherNames?: string[];
  used?: string[];
  registers?: string[];
}

/** The longest run of unused addresses to read anyway, as it costs less than a new I2C transfer. */
const LONGEST_GAP = 8n;

function reachOf({ i2c, debug, paging }: LibraryEntry): RegisterRange[] {
  if (!i2c) return debug[0]!.ranges;
  return paging ? pagedRanges(i2c.ranges, paging) : i2c.ranges;
}

function spanOfValue(register: MapRegister, reach: RegisterRange[]): Span {
  const { parts } = placeIn(rangeAt(reach, register.address), register);
  return { first: register.address, last: parts.at(-1)!.address };
}

function closeGaps(spans: Span[]): Span[] {
  const widened = spans.map(({ first, last }) => ({ first, last: last + LONGEST_GAP + 1n }));
  return mergeSpans(widened).map(({ first, last }) => ({ first, last: last - LONGEST_GAP - 1n }));
}

/** Keeps the parts of `spans` that a default dump would skip, over I2C or the V4L2 debug ioctls. */
function notBrowsed(spans: Span[], entry: LibraryEntry): Span[] {
  const routes = [reachOf(entry), ...entry.debug.map(({ ranges }) => ranges)];
  const hidden = routes.flat().filter(({ onRequest }) => onRequest);
  return closeGaps(withinReach(hidden, spans));
}

function unlessEmpty(lines: string[]): string[] | undefined {
  return lines.length > 0 ? lines : undefined;
}

export function generatedFacts(
  behaviour: Behaviour,
  entry: LibraryEntry,
  correction: Correction,
): GeneratedFacts {
  const { text } = behaviour.driver;
  const reach = reachOf(entry);
  const registers = correctedMap(text, entry, reach, correction);
  // A chip with 8-bit addresses is dumped whole, unless its only registers are the few named ones.
  const inCode = (entry.i2c?.addressBytes ?? 1) > 1 ? behaviour.used : [];
  const named = [...registers, ...entry.writtenRegisters].map((each) => spanOfValue(each, reach));
  const used = notBrowsed([...inCode, ...named, ...parseUsed([correction.used ?? ''])], entry);
  const names = [...(correction.names ?? namesOfDriver(text)), ...(correction.moreNames ?? [])];
  return {
    otherNames: unlessEmpty(names.filter((name) => name !== entry.name).sort()),
    used: unlessEmpty(formatUsed(used)),
    registers: unlessEmpty(formatRegisters(registers)),
  };
}
