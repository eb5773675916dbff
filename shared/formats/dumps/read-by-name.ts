// Reads a dump that gives each register by name, as many drivers' debugfs files do.
import { fitsBits } from '../../base/bits';
import { attempt, refusal } from '../../base/failure';
import { MAX_NAMES_IN_DUMP } from '../../base/limits';
import type { RegisterMap } from '../../model/map/map';
import { formatLocation, parseLocation } from '../../model/location';
import { findNamedValue } from '../../model/map/lookup';
import type { StepList } from '../../model/sequence-step';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import type { Answers } from '../reading/imported';
import { linesOf, type Line } from '../reading/lines';
import { chooseNamed, Section } from '../reading/sections';

/** Matches `NAME 0x12`, perhaps after the device name that starts a line of the kernel's log. */
const NAMED_VALUE =
  /^(?:(\S.{0,80}): )?[ \t]{0,8}([A-Z][A-Z\d_]{2,79})(?:[ \t]{0,80}[:=]|[ \t])[ \t]{0,80}(0x[\da-fA-F]{1,16})$/;
const FEWEST_NAMES = 2;

interface NamedLine extends Line {
  device?: string;
  name: string;
  value: bigint;
  digits: number;
}

function namedLines(text: string): NamedLine[] {
  const lines: NamedLine[] = [];
  for (const source of linesOf(text)) {
    const [, device, name, value] =
      source.text.length > 400 ? [] : (NAMED_VALUE.exec(source.text.trim()) ?? []);
    if (
      name !== undefined &&
      lines.push({ ...source, device, name, value: BigInt(value!), digits: value!.length - 2 }) >
        MAX_NAMES_IN_DUMP
    )
      return [];
  }
  return lines;
}

/** Looks up a dump's names in a map. Read the dump again with the result as `answers.places`. */
export function placesOfNames(names: string[], map: RegisterMap): NonNullable<Answers['places']> {
  return names.flatMap((name) => {
    const found = attempt(() => findNamedValue(map, name));
    const { register, field } = (found.ok && found.value) || {};
    if (!register || field) return [];
    const { address, size, byteOrder } = register;
    return [{ name, address: formatLocation(address), size, byteOrder }];
  });
}

function read(text: string, findings: Findings): StepList | undefined {
  const lines = namedLines(text);
  const places = new Map(findings.answers.places?.map((place) => [place.name, place]));
  if (places.size === 0) {
    findings.unplacedNames.push(...new Set(lines.map(({ name }) => name)));
    return undefined;
  }
  const devices = [...new Set(lines.map(({ device }) => device))].map((name) => ({ name }));
  findings.checkSections(devices.length);
  const chosen = chooseNamed(devices, 'Which device?', () => 'its registers', findings);
  if (!chosen) return undefined;
  const own = lines.filter(({ device }) => device === chosen.name);
  if (new Set(own.map(({ name }) => name)).size < own.length)
    throw refusal('The text gives a register more than once', 'Open one dump at a time.');
  const section = new Section(undefined, findings);
  const matched = new Set(lines.map(({ line }) => line));
  for (const source of linesOf(text))
    if (!matched.has(source.line))
      section.leaveOut(source, 'it is not a name and a 0x number', false);
  // Beside registers of one byte, a wider value spans several registers.
  const hasBytes = own.some(({ name, digits }) => digits === 2 && places.get(name)?.size === 1);
  for (const line of own) {
    const { value, digits } = line;
    const { address, size = 1, byteOrder } = places.get(line.name) ?? {};
    // A map gives one byte to a register whose width it does not know.
    const isSized = size > 1 ? fitsBits(value, size * 8) : digits === 2;
    const spread = size > 1 ? (byteOrder ?? (hasBytes ? 'big' : undefined)) : undefined;
    const width = isSized ? { size, spread } : {};
    if (address === undefined)
      section.leaveOut(line, 'the map has no register of that name', false);
    else section.add(line, { kind: 'value', address: parseLocation(address), value, ...width });
  }
  section.listUnused();
  return { kind: 'dump', steps: section.entries.map(({ step }) => step) };
}

export const DUMP_BY_NAME: Format = {
  name: 'dump by name',
  matches: (text) => namedLines(text).length >= FEWEST_NAMES,
  read,
};
