import type { Failure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import type { Profile } from '@shared/chips/entry/debug-profile';
import type { I2cProfile } from '@shared/chips/entry/i2c-profile';
import { QUIRK_NOTES } from '@shared/chips/entry/quirks';
import { hazard } from '@shared/chips/entry/ranges';
import { findI2cProfile, findProfile } from '@shared/chips/library';
import { buildLayout, type LayoutFacts } from '@shared/model/address-layout';
import type { Hazard } from '@shared/model/address-ranges';
import type { ChipNote, ChipSettings, Route } from '@shared/model/chip';
import { firstWord } from '@shared/model/find-chip';
import type { WireFormat } from '@shared/model/wire-format';
import type { Descriptors } from '../hardware/descriptors';
import type { FoundChip } from '../hardware/discovery';
import { NO_SYS_ADMIN, noCallback, type ExplainSilence } from '../hardware/explain';
import { busNode, busObstacle, type I2cClient } from '../hardware/i2c-clients';
import { I2cPort } from '../hardware/i2c-port';
import type { ReadLimits } from '../hardware/read-limit';
import type { RegisterPort } from '../hardware/register-port';
import { V4l2Port } from '../hardware/v4l2-port';

interface Access {
  readable: boolean;
  writable: boolean;
  blocker?: Failure;
}

/** One way to a chip, whether or not it works. */
export interface RouteOption extends Access {
  route: Route;
  node: string;
  profile?: string;
  facts?: LayoutFacts;
  wire?: WireFormat;
  bankSelector?: number;
  preferred?: boolean;
  noReadBack?: boolean;
  hidesFailedWrites?: boolean;
  notes: ChipNote[];
  port: RegisterPort;
}

export interface RouteContext {
  descriptors: Descriptors;
  readLimits: ReadLimits;
  sysAdmin: boolean;
  settings: ChipSettings;
  explainSilence: ExplainSilence;
}

const plain = (text: string): ChipNote => ({ text, warns: false });
const warning = (text: string): ChipNote => ({ text, warns: true });
const blocked = (blocker: Failure): Access => ({ readable: false, writable: false, blocker });

const NO_PROFILE = plain(
  'Regscope has no profile for this chip: its address limits and read side effects are unknown.',
);

const WIDTH_UNKNOWN: Failure = {
  cause: "The width of this chip's register addresses is unknown",
  cure: 'Give it from the datasheet (--address-bits 8 or 16). It is never guessed, since a 16-bit read is a write to an 8-bit chip.',
  refused: true,
  fix: 'describe',
};

function v4l2Access(
  { info, failure }: FoundChip,
  profile: Profile | undefined,
  sysAdmin: boolean,
): Access {
  const readable = info.readable && profile?.access === undefined;
  const writable = info.writable && profile?.access !== 'none';
  if (failure) return blocked(failure);
  if ((readable || writable) && !sysAdmin) return blocked(NO_SYS_ADMIN);
  if (readable && writable) return { readable, writable };
  return { readable, writable, blocker: noCallback(info.kind, readable ? 'write' : 'read') };
}

export function v4l2Route(found: FoundChip, context: RouteContext): RouteOption {
  const { info, node, siblings } = found;
  const profile = findProfile(info.kind, info.name, siblings[0]?.name ?? '');
  const quirks = profile?.quirks ?? [];
  return {
    route: 'v4l2',
    node,
    ...v4l2Access(found, profile, context.sysAdmin),
    profile: profile?.driver,
    facts: profile,
    noReadBack: profile?.noReadBack,
    hidesFailedWrites: !profile || quirks.includes('write_hidden'),
    notes: profile
      ? [...(profile.notes ?? []).map(plain), ...quirks.map((quirk) => QUIRK_NOTES[quirk])]
      : [NO_PROFILE],
    port: new V4l2Port(context.descriptors, found, quirks, context.explainSilence),
  };
}

function selectorHazards({ pageSelector, addressBytes, ranges }: I2cProfile): Hazard[] {
  if (!pageSelector) return [];
  const pageSize = 256 ** addressBytes;
  const pages = Math.floor(Number(ranges.at(-1)!.last) / pageSize) + 1;
  return Array.from({ length: pages }, (_, page) =>
    hazard(
      page * pageSize + pageSelector.address,
      'it selects the page, which Regscope does itself',
    ),
  );
}

/** What the user has said of a chip without a profile, if that includes the address width. */
function describedChip(
  name: string,
  settings: ChipSettings,
): (WireFormat & LayoutFacts) | undefined {
  const { addressBits, valueBits = 8, step = 1, byteOrder = 'big', burst = false } = settings;
  if (addressBits === undefined) return undefined;
  const debugProfile = findProfile('subdev', name, '');
  return {
    addressBytes: addressBits / 8,
    byteOrder,
    // With any other step it is unclear how far the chip moves on.
    autoIncrement: burst && step === valueBits / 8,
    ranges: buildLayout('subdev', undefined, { addressBits, valueBits, step }).reach,
    readHazards: debugProfile?.quirks.includes('paged') ? [] : debugProfile?.readHazards,
  };
}

function i2cNotes({ driver }: I2cClient, profile: I2cProfile | undefined): ChipNote[] {
  const notes = profile ? (profile.notes ?? []).map(plain) : [NO_PROFILE];
  if (driver) notes.push(warning(`The ${driver} driver owns this chip, and may overwrite edits.`));
  if (driver && profile?.stopBeforeRead) {
    notes.push(
      warning(
        "Address and value travel separately. If the driver uses the chip in between, either may get another register's value.",
      ),
    );
  }
  if (profile?.bankSelector !== undefined) {
    notes.push(
      warning(
        `Register ${hex(profile.bankSelector)} selects the page. You see whichever was selected last, and the driver can change that at any time.`,
      ),
    );
  }
  if (profile?.pageSelector) {
    notes.push(
      warning(
        'Regscope switches the page for each access and restores it. If the driver uses the chip in between, either may meet the wrong page.',
      ),
    );
  }
  return notes;
}

export function i2cRoute(name: string, client: I2cClient, context: RouteContext): RouteOption {
  const { descriptors, readLimits, settings, explainSilence } = context;
  const { system } = descriptors;
  const profile = findI2cProfile([client.model ?? '', firstWord(name), client.driver ?? '']);
  const known = profile
    ? { ...profile, writeHazards: [...(profile.writeHazards ?? []), ...selectorHazards(profile)] }
    : describedChip(name, settings);
  const blocker = busObstacle(system, client.bus) ?? (known ? undefined : WIDTH_UNKNOWN);
  const facts = known ?? { ranges: [] };
  // Without a format there is no address to reach, so this stand-in is never sent.
  const { addressBytes, byteOrder, autoIncrement, stopBeforeRead, pageSelector }: WireFormat =
    known ?? { addressBytes: 0, byteOrder: 'big', autoIncrement: false };
  const wire = { addressBytes, byteOrder, autoIncrement, stopBeforeRead, pageSelector };
  return {
    route: 'i2c',
    node: busNode(client.bus),
    ...(blocker ? blocked(blocker) : { readable: true, writable: true }),
    profile: profile?.driver,
    facts,
    wire: known && wire,
    bankSelector: profile?.bankSelector,
    preferred: profile?.preferred,
    notes: i2cNotes(client, profile),
    port: new I2cPort(
      system,
      { ...client, format: wire, reach: facts.ranges, explainSilence },
      readLimits,
    ),
  };
}

/** The route that works, or else the one that is easiest to make work. */
export function chooseRoute(options: RouteOption[], via: Route | undefined): RouteOption {
  const asked = options.find(({ route }) => route === via);
  if (asked) return asked;
  if (via) {
    const cause = `This chip has no ${via === 'i2c' ? 'I2C' : 'V4L2'} route`;
    return {
      ...options[0]!,
      ...blocked({ cause, cure: 'Leave the route to Regscope.', refused: true }),
    };
  }
  const merit = ({ readable, writable, preferred, blocker, route }: RouteOption): number => {
    if (readable) return preferred ? 5 : 4;
    if (writable) return 3;
    if (blocker?.fix === 'authorise') return 2;
    return route === 'i2c' ? 1 : 0;
  };
  return options.reduce((best, option) => (merit(option) > merit(best) ? option : best));
}
