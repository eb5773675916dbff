import { refusal } from '../base/failure';
import { quote } from '../base/text';
import { busAddressInName } from '../model/bus-address';
import { firstWord } from '../model/find-chip';
import { ENTRIES_BY_KIND, type ChipKind } from './entries';
import type { Profile } from './entry/debug-profile';
import { OTHER_NAMES } from './generated/other-names';
import { LibraryEntry } from './library-entry';

const KINDS = Object.keys(ENTRIES_BY_KIND) as ChipKind[];

/** Bridges whose names do not begin as their entries' do, and sub-devices that are not on I2C. */
const NAMED_OTHERWISE: [part: string, entry: string][] = [
  ['Multimedia eXtension', 'mxb'],
  ['cafe1000-ccic', 'marvell-ccic'],
  ['mmp-camera', 'marvell-ccic'],
  ['pxa27x-camera', 'pxa_camera'],
  ['si476x-radio', 'radio-si476x'],
  ['cx18-', 'cx18-av'],
  ['888-ir', 'cx23888-ir'],
  ['gs1662', 'gs1662'],
  // Its many sub-drivers have only the USB port in common, as in "ov534 3-1:1.0".
  ['-', 'gspca'],
];

/** Rockchip's prefix for the camera's place, an ACPI instance, and the Raspberry Pi's lens and filter. */
const DECORATION = /^m\d+_[bf]_|:[\da-f]{2}$|(_wide|_noir)+$/g;

const loaded = new Map<string, LibraryEntry>();

function load(name: string): LibraryEntry | undefined {
  const known = loaded.get(name);
  if (known) return known;
  const kind = KINDS.find((each) => Object.hasOwn(ENTRIES_BY_KIND[each], name));
  if (!kind) return undefined;
  const entry = new LibraryEntry(name, kind, ENTRIES_BY_KIND[kind][name]!());
  loaded.set(name, entry);
  return entry;
}

export function entryNames(kind: ChipKind): string[] {
  return Object.keys(ENTRIES_BY_KIND[kind]).sort();
}

export function allEntries(): LibraryEntry[] {
  return KINDS.flatMap(entryNames).map((name) => load(name)!);
}

export function otherNamesOf(entry: string): string[] {
  return Object.keys(OTHER_NAMES).filter((name) => OTHER_NAMES[name] === entry);
}

/** A name without its vendor, its place on the board and its case. */
export function modelIn(name: string): string {
  const word = firstWord(name).toLowerCase();
  return word.slice(word.indexOf(',') + 1).replace(DECORATION, '');
}

/**
 * The entry of the first name that has one. A name is a driver's, a model's, a compatible, an ACPI
 * ID, or a chip's that starts with one of those, as in "ov7670 0-0021".
 */
export function findEntry(...names: (string | undefined)[]): LibraryEntry | undefined {
  for (const name of names) {
    const model = modelIn(name ?? '');
    const entry = load(Object.hasOwn(OTHER_NAMES, model) ? OTHER_NAMES[model]! : model);
    if (entry) return entry;
  }
  return undefined;
}

/** For a name that the user gave. */
export function requireEntry(name: string): LibraryEntry {
  const entry = findEntry(name);
  if (entry) return entry;
  const start = name.toLowerCase().slice(0, 4);
  const alike = KINDS.flatMap(entryNames).filter((each) => start && each.startsWith(start));
  throw refusal(
    `The library has no chip ${quote(name)}`,
    alike.length > 0 ? `It has ${alike.join(', ')}.` : '"regscope library" lists those it has.',
  );
}

/** The entries whose debug profiles might fit. Trying them all takes longer than a read. */
function candidatesFor(kind: Profile['kind'], name: string, firstBridgeName: string): string[] {
  if (kind === 'subdev' && busAddressInName(name)) return [findEntry(name)?.name ?? ''];
  const leading = kind === 'bridge' ? firstBridgeName : name;
  const entries = kind === 'bridge' ? [...Object.keys(ENTRIES_BY_KIND.bridge), 'demo-bridge'] : [];
  return [
    ...entries.filter((entry) => leading.startsWith(entry)),
    ...NAMED_OTHERWISE.filter(([part]) => leading.includes(part)).map(([, entry]) => entry),
  ];
}

/** The first profile that fits. Both names are as VIDIOC_DBG_G_CHIP_INFO reports them. */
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
