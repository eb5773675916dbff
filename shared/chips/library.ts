import { refusal } from '../base/failure';
import { quote } from '../base/text';
import { busAddressInName } from '../model/bus-address';
import { firstWord } from '../model/find-chip';
import { chipFile, SUMMARIES } from './chip-files';
import type { Profile } from './entry/debug-profile';
import { CHIP_KINDS, type ChipKind } from './entry/kinds';
import { LibraryEntry } from './library-entry';

const NAMES = Object.keys(SUMMARIES).sort();

/**
 * Maps each alternative name (model, compatible, ACPI ID or driver) to its library entry's name.
 */
const OTHER_NAMES = new Map(
  NAMES.flatMap((entry) => otherNamesOf(entry).map((name) => [name, entry])),
);

/**
 * Matches the parts of a chip's name to ignore: Rockchip's module prefix (`m00_b_`), an ACPI
 * instance (`:01`), Raspberry Pi's lens and filter suffixes (`_wide`, `_noir`), and NXP's names for
 * its drivers (`_mipi`, `_camera_v2`).
 */
const DECORATION = /^m\d+_[bf]_|:[\da-f]{2}$|(_wide|_noir)+$|(_camera|_mipi)+(_v\d)?$/g;

const loaded = new Map<string, LibraryEntry>();

function load(name: string): LibraryEntry | undefined {
  const known = loaded.get(name);
  if (known) return known;
  if (!Object.hasOwn(SUMMARIES, name)) return undefined;
  const entry = new LibraryEntry(chipFile(name));
  loaded.set(name, entry);
  return entry;
}

export function entryNames(kind: ChipKind): string[] {
  return NAMES.filter((name) => SUMMARIES[name]!.kind === kind);
}

export function allEntries(): LibraryEntry[] {
  return CHIP_KINDS.flatMap(entryNames).map((name) => load(name)!);
}

export function otherNamesOf(entry: string): string[] {
  return SUMMARIES[entry]?.otherNames ?? [];
}

/**
 * Reduces a chip's name to its model in lower case, without vendor, bus address or other affixes.
 */
export function modelIn(name: string): string {
  const word = firstWord(name).toLowerCase();
  return word.slice(word.indexOf(',') + 1).replace(DECORATION, '');
}

/**
 * Returns the library entry for the first of `names` that has one. A name may be a driver name, a
 * model, a compatible, an ACPI ID, or a chip name that starts with one, as in "ov7670 0-0021".
 */
export function findEntry(...names: (string | undefined)[]): LibraryEntry | undefined {
  for (const name of names) {
    const model = modelIn(name ?? '');
    const entry = load(OTHER_NAMES.get(model) ?? model);
    if (entry) return entry;
  }
  return undefined;
}

/**
 * Like `findEntry`, for a name that the user typed. Throws a refusal that suggests similar names.
 */
export function requireEntry(name: string): LibraryEntry {
  const entry = findEntry(name);
  if (entry) return entry;
  const start = name.toLowerCase().slice(0, 4);
  const alike = CHIP_KINDS.flatMap(entryNames).filter((each) => start && each.startsWith(start));
  throw refusal(
    `The library has no chip ${quote(name)}`,
    alike.length > 0
      ? `Similar names are ${alike.join(', ')}.`
      : 'Run "regscope library" to list its chips.',
  );
}

/**
 * Returns the names of the library entries that might describe a chip found through the V4L2 debug
 * ioctls. Loading and trying every entry would take longer than the register read itself.
 */
function candidatesFor(kind: Profile['kind'], name: string, firstBridgeName: string): string[] {
  if (kind === 'subdev' && busAddressInName(name)) return [findEntry(name)?.name ?? ''];
  const leading = kind === 'bridge' ? firstBridgeName : name;
  const entries = kind === 'bridge' ? [...entryNames('bridge'), ...entryNames('demo')] : [];
  const hasPart = (entry: string): boolean =>
    SUMMARIES[entry]!.nameParts?.some((part) => leading.includes(part)) === true;
  // Reverse the order to try longer names first, since gspca's pattern also matches two of its
  // sub-drivers.
  return [
    ...entries.filter((entry) => leading.startsWith(entry)).reverse(),
    ...NAMES.filter(hasPart),
  ];
}

/**
 * Returns the library's first description of V4L2 debug register access that matches a chip. Pass
 * the names of the chip and of its device's bridge 0 as VIDIOC_DBG_G_CHIP_INFO reports them.
 */
export function findProfile(
  kind: Profile['kind'],
  name: string,
  firstBridgeName: string,
): Profile | undefined {
  const fits = (profile: Profile): boolean =>
    profile.kind === kind &&
    profile.name.test(name) &&
    (profile.firstBridge?.test(firstBridgeName) ?? true);
  for (const candidate of candidatesFor(kind, name, firstBridgeName)) {
    const profile = load(candidate)?.debug.find(fits);
    if (profile) return profile;
  }
  return undefined;
}
