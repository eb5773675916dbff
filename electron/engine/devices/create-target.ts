import { attempt } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { fingerprint } from '@shared/base/fingerprint';
import { once } from '@shared/base/once';
import { effectiveMap } from '@shared/chips/effective-map';
import { findEntry, ownFile } from '@shared/chips/library';
import { LibraryEntry } from '@shared/chips/library-entry';
import { buildLayout, usualSize } from '@shared/model/address-layout';
import { findSpan } from '@shared/model/address-ranges';
import type { Chip, ChipSettings } from '@shared/model/chip';
import type { RegisterMap } from '@shared/model/map/map';
import { hazardsOf, wideValuesOf } from '@shared/model/map/read-rules';
import { pagingBy, type Paging } from '@shared/model/paging';
import { placeValue, type Placement, type ValueRef } from '@shared/model/value-placement';
import type { AttachedCard, Attachment } from '../discovery/attach-clients';
import { busAddressOf } from '../../hardware/i2c/clients';
import { explainNoAnswer, type ExplainSilence } from '../../hardware/system/explain';
import { selectorLine } from '../guard/mend-lines';
import type { UndoList } from '../guard/undo-list';
import { Locations } from '../ports/locations';
import type { PageGuesses } from '../ports/page-switcher';
import { Port } from '../ports/port';
import type { RouteContext, RouteOption } from '../ports/route-option';
import { chooseRoute, routesTo } from '../routes/routes';
import { aliasesOf, chipId, chipKey } from './chip-names';
import type { ChipPower, Supply } from './chip-power';
import type { Target } from './target';
import type { UserMap } from './user-map';

export interface TargetContext extends Pick<RouteContext, 'descriptors' | 'buses' | 'sysAdmin'> {
  power: ChipPower;
  undoList: UndoList;
  settings: ReadonlyMap<string, ChipSettings>;
  maps: ReadonlyMap<string, UserMap>;
  /**
   * The last seen page selection, by chip key. Kept here because targets are recreated at every
   * change of power state.
   */
  pageGuessesByChip: Map<string, PageGuesses>;
}

/**
 * Merges the map's read hazards (registers that are unsafe to read) with those in the settings. The
 * latter protect the chip before the user's map has been loaded, and while its file is missing.
 */
function allHazards(
  { hazards: saved = [] }: ChipSettings,
  map: RegisterMap,
): ChipSettings['hazards'] {
  const all = [...saved, ...hazardsOf(map)];
  return [...new Map(all.map((each) => [`${each.address} ${each.size}`, each])).values()];
}

function layoutOf(
  kind: Chip['kind'],
  { facts, paging, notes }: RouteOption,
  saved: ChipSettings,
  entry: LibraryEntry | undefined,
  userMap: UserMap | undefined,
): Pick<Chip, 'layout' | 'notes'> {
  // Skip the library's generated registers: they carry no access rules, and are slow to load.
  const map = userMap?.over(entry) ?? { registers: entry?.writtenRegisters ?? [] };
  const hazards = allHazards(saved, map);
  const settings = { ...saved, hazards };
  // Use the library's list of used addresses only if the address layout (`facts`) is known.
  // An unknown driver may truncate addresses.
  const ofChip = { paging, used: facts && entry?.used };
  const layout = attempt(() => buildLayout(kind, facts, settings, ofChip));
  if (layout.ok) return { layout: layout.value, notes };
  return {
    layout: buildLayout(kind, facts, { ...settings, ranges: undefined }, ofChip),
    notes: [
      { text: `The saved ranges are not used. ${layout.failure.cause}.`, warns: true },
      ...notes,
    ],
  };
}

function placeSpread(chip: Chip, values: readonly ValueRef[]): Placement[] {
  return values.flatMap((value) => {
    const placed = attempt(() => placeValue(chip, value));
    return placed.ok && placed.value.parts.length > 1 ? [placed.value] : [];
  });
}

/**
 * Finds the chip's library entry: by the user's choice, else by the I2C client in sysfs, else by
 * the sub-device's name.
 */
function entryOf({ name, client }: Attachment, settings: ChipSettings): LibraryEntry | undefined {
  return findEntry(settings.chip, client?.entry, name);
}

/** Returns how the chip's pages are selected. The library overrides the user's setting. */
function pagingOf(
  kind: Chip['kind'],
  entry: LibraryEntry | undefined,
  settings: ChipSettings,
): Paging | undefined {
  const { pageRegister, valueBits } = settings;
  if (entry?.paging || pageRegister === undefined) return entry?.paging;
  const range = findSpan(entry?.i2c?.ranges ?? [], BigInt(pageRegister));
  return pagingBy(pageRegister, range?.size ?? (valueBits ? valueBits / 8 : usualSize(kind)));
}

function openPort(
  chip: Chip,
  option: RouteOption,
  { card, attachment }: Supply,
  { descriptors, undoList }: TargetContext,
): Port {
  const path = {
    ...option.connect(),
    locations: new Locations(chip.layout.reach, option.paging),
    // Access through V4L2 and through /dev/i2c-N must take the same lock for one chip.
    lockFolder: attachment.client?.bus.folder ?? card.parent,
    hasSelector: chip.paging?.selector !== undefined,
  };
  return new Port(path, {
    chipKey: chip.key,
    executor: descriptors.system.executor,
    undoList,
    leftoverOf: (write) => ({
      subject: `The page selector ${hex(write.address)} of ${chip.name}`,
      earlier: hex(write.value, write.size),
      mend: selectorLine(chip, write),
    }),
  });
}

export function createTarget(
  attached: AttachedCard,
  attachment: Attachment,
  context: TargetContext,
): Target {
  const { card } = attached;
  const { name, v4l2, client, mapped } = attachment;
  const key = chipKey(attached, attachment);
  const kind = v4l2?.info.kind ?? (mapped ? 'bridge' : 'subdev');
  const settings = context.settings.get(key) ?? {};
  const entry = entryOf(attachment, settings);
  const paging = pagingOf(kind, entry, settings);
  const supply = { key, card, attachment, answersAsleep: entry?.answersAsleep ?? false };
  const powerNow: Target['powerNow'] = () => context.power.stateOf(supply);
  const explainSilence: ExplainSilence = (errno) => explainNoAnswer(errno, powerNow());
  const pageGuesses = context.pageGuessesByChip.get(key) ?? new Map<number, bigint>();
  context.pageGuessesByChip.set(key, pageGuesses);
  const ofChip = { card, attachment, settings, entry, paging, pageGuesses, explainSilence };
  const options = routesTo({ ...context, ...ofChip, powerNow });
  const chosen = chooseRoute(options, settings.via);
  const { route, node, readable, writable, blocker, profile, noReadBack, hidesFailedWrites } =
    chosen;
  // Generated code needs the I2C wire format, even if another route is in use.
  const wire = options.find((option) => option.format)?.format;
  const busAddress = client && busAddressOf(client);
  const summary: Omit<Chip, 'layout' | 'notes'> = {
    key,
    id: chipId(attachment),
    name,
    aliases: aliasesOf(attachment, entry?.name),
    kind,
    isOnlyNode: kind === 'bridge' && v4l2?.failure ? true : undefined,
    device: v4l2?.node ?? node,
    route,
    routes: options.map((option) => ({
      route: option.route,
      title: option.title,
      node: option.node,
      blocker: option.readable ? undefined : option.blocker,
    })),
    readable,
    writable,
    noReadBack,
    blocker,
    entry: entry?.name,
    profile,
    i2c: busAddress && { ...busAddress, driver: client.driver, wire },
    unplacedOnBus: busAddress ? undefined : client?.bus.number,
    paging,
    power: powerNow(),
  };
  // Most chips are only listed, so the layout, port and map are built on first use.
  const userMap = context.maps.get(key);
  const laidOut = once(() => layoutOf(kind, chosen, settings, entry, userMap));
  const chip: Chip = {
    ...summary,
    get layout() {
      return laidOut().layout;
    },
    get notes() {
      return laidOut().notes;
    },
  };
  const port = once(() => openPort(chip, chosen, supply, context));
  const map = once(() => userMap?.over(entry) ?? effectiveMap(entry?.name));
  const spreadValues = once(() => placeSpread(chip, wideValuesOf(map())));
  const signature = once(() => {
    const { reach, readHazards } = chip.layout;
    return fingerprint([route, wire, paging, reach, readHazards, spreadValues()]);
  });
  return {
    chip,
    node,
    needsCardOpen: chosen.needsCardOpen,
    supply,
    hidesFailedWrites,
    state: [summary, settings, userMap?.revision, ownFile(entry?.name)],
    powerNow,
    get port() {
      return port();
    },
    get map() {
      return map();
    },
    get spreadValues() {
      return spreadValues();
    },
    get signature() {
      return signature();
    },
  };
}
