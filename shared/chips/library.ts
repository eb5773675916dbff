import { refusal } from '../base/failure';
import { quote } from '../base/text';
import { busAddressInName } from '../model/bus-address';
import { firstWord } from '../model/find-chip';
import { chipFile, SUMMARIES } from './chip-files';
import type { Profile } from './entry/debug-profile';
import { CHIP_KINDS, type ChipKind } from './entry/kinds';
import { fileOfReceiver } from './entry/of-receiver';
import type { ChipFile } from './entry/schema';
import { summaryOf, type Summary } from './entry/summary';
import { LibraryEntry } from './library-entry';

/** The built-in chips, and those from the user's chip files, which replace any of the same name. */
class Library {
  readonly summaries: Map<string, Summary>;
  readonly names: string[];
  /** Maps each name (model, compatible, ACPI ID or driver) to the name of its entry. */
  readonly entryByName: Map<string, string>;
  readonly loaded = new Map<string, LibraryEntry>();

  constructor(readonly ownFiles: readonly ChipFile[]) {
    const own = ownFiles.map((file) => [file.name, summaryOf(file)] as const);
    const builtIn = Object.entries(SUMMARIES);
    const namesIn = (list: (readonly [string, Summary])[]): [string, string][] =>
      list.flatMap(([entry, { otherNames = [] }]) =>
        otherNames.map((name): [string, string] => [name, entry]),
      );
    this.summaries = new Map([...builtIn, ...own]);
    this.names = [...this.summaries.keys()].sort();
    const ownNames = own.map(([name]): [string, string] => [name, name]);
    this.entryByName = new Map([...namesIn(builtIn), ...namesIn(own), ...ownNames]);
  }
}

let library = new Library([]);

/** Makes these the user's chips. Each process that looks chips up must be told. */
export function setOwnChips(files: readonly ChipFile[]): void {
  library = new Library(files);
}

export function ownChips(): ChipFile[] {
  return [...library.ownFiles];
}

/** Returns the user's chip file for an entry, or undefined if the entry is built in. */
export function ownFile(entry: string | undefined): ChipFile | undefined {
  return library.ownFiles.findLast(({ name }) => name === entry);
}

export function builtInFile(name: string): ChipFile | undefined {
  const entry = Object.keys(SUMMARIES).find(
    (each) => each === name || SUMMARIES[each]!.otherNames?.includes(name),
  );
  return entry === undefined ? undefined : chipFile(entry);
}

/**
 * Matches the parts of a chip's name to ignore: Rockchip's module prefix (`m00_b_`), an ACPI
 * instance (`:01`), Raspberry Pi's lens and filter suffixes (`_wide`, `_noir`), and NXP's names for
 * its drivers (`_mipi`, `_camera_v2`).
 */
const DECORATION = /^m\d+_[bf]_|:[\da-f]{2}$|(_wide|_noir)+$|(_camera|_mipi)+(_v\d)?$/g;

function load(name: string): LibraryEntry | undefined {
  const { loaded, summaries } = library;
  const known = loaded.get(name);
  if (known) return known;
  const file = summaries.has(name) ? (ownFile(name) ?? chipFile(name)) : fileOfReceiver(name);
  if (!file) return undefined;
  const entry = new LibraryEntry(file);
  loaded.set(name, entry);
  return entry;
}

export function entryNames(kind: ChipKind): string[] {
  return library.names.filter((name) => library.summaries.get(name)!.kind === kind);
}

export function allEntries(): LibraryEntry[] {
  return CHIP_KINDS.flatMap(entryNames).map((name) => load(name)!);
}

export function otherNamesOf(entry: string): string[] {
  return library.summaries.get(entry)?.otherNames ?? [];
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
    const entry = load(library.entryByName.get(model) ?? model);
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
    library.summaries.get(entry)!.nameParts?.some((part) => leading.includes(part)) === true;
  // Reverse the order to try longer names first, since gspca's pattern also matches two of its
  // sub-drivers.
  return [
    ...entries.filter((entry) => leading.startsWith(entry)).reverse(),
    ...library.names.filter(hasPart),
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
