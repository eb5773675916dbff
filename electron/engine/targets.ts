import { attempt, type Failure } from '@shared/failure';
import { busAddressInName } from '@shared/find-chip';
import { buildLayout } from '@shared/layout';
import type { Chip, ChipNote, ChipSettings } from '@shared/model';
import { findProfile } from '@shared/profiles/find-profile';
import type { Profile } from '@shared/profiles/profile';
import { QUIRK_NOTES } from '@shared/profiles/quirks';
import type { Descriptors } from '../hardware/descriptors';
import type { FoundCard, FoundChip } from '../hardware/discovery';
import { NO_SYS_ADMIN, noCallback } from '../hardware/explain';
import type { RegisterPort } from '../hardware/register-port';
import { V4l2Port } from '../hardware/v4l2-port';

/** A chip with the means to reach it. */
export interface Target {
  chip: Chip;
  port: RegisterPort;
  /** Why a read-back would say nothing about a write. */
  noReadBack?: string;
  /** Changes whenever reads planned for this chip would have to be planned again. */
  signature: string;
}

export interface TargetContext {
  descriptors: Descriptors;
  sysAdmin: boolean;
  settings: ReadonlyMap<string, ChipSettings>;
}

const NO_PROFILE: ChipNote = {
  text: 'Regscope has no profile for this driver: its address limits and read side effects are unknown.',
  warns: false,
};

export function cardKey(card: FoundCard): string {
  return card.parent.replace(/^\/sys\/devices\//, '');
}

function chipKey(card: FoundCard, found: FoundChip): string {
  const { name } = found.info;
  const twins = card.chips.filter(({ info }) => info.name === name);
  // A bus address identifies a chip on its own, whichever card or node it is seen through.
  const key = busAddressInName(name) ? name : `${cardKey(card)}/${name}`;
  return twins.length > 1 ? `${key} (${twins.indexOf(found) + 1} of ${twins.length})` : key;
}

function notesOf(profile: Profile | undefined): ChipNote[] {
  if (!profile) return [NO_PROFILE];
  return [
    ...(profile.notes ?? []).map((text) => ({ text, warns: false })),
    ...profile.quirks.map((quirk) => QUIRK_NOTES[quirk]),
  ];
}

function accessOf(
  { info, failure }: FoundChip,
  profile: Profile | undefined,
  sysAdmin: boolean,
): { readable: boolean; writable: boolean; blocker?: Failure } {
  const readable = info.readable && profile?.access === undefined;
  const writable = info.writable && profile?.access !== 'none';
  if (failure) return { readable: false, writable: false, blocker: failure };
  if ((readable || writable) && !sysAdmin) {
    return { readable: false, writable: false, blocker: NO_SYS_ADMIN };
  }
  if (readable && writable) return { readable, writable };
  return { readable, writable, blocker: noCallback(info.kind, readable ? 'write' : 'read') };
}

export function createTarget(card: FoundCard, found: FoundChip, context: TargetContext): Target {
  const { info, node, siblings } = found;
  const key = chipKey(card, found);
  const profile = findProfile(info.kind, info.name, siblings[0]?.name ?? '');
  const settings = context.settings.get(key) ?? {};
  const layout = attempt(() => buildLayout(info.kind, profile, settings));
  const notes = notesOf(profile);
  if (!layout.ok) {
    notes.unshift({ text: `The saved ranges are not used. ${layout.failure.cause}.`, warns: true });
  }
  const chip: Chip = {
    key,
    id: `${info.kind}${info.index}`,
    name: info.name,
    kind: info.kind,
    device: node,
    route: 'v4l2',
    ...accessOf(found, profile, context.sysAdmin),
    profile: profile?.driver,
    layout: layout.ok
      ? layout.value
      : buildLayout(info.kind, profile, { ...settings, ranges: undefined }),
    notes,
  };
  return {
    chip,
    port: new V4l2Port(context.descriptors, node, info, siblings, profile?.quirks ?? []),
    noReadBack: profile?.noReadBack
      ? 'this chip reads from other registers than it writes'
      : undefined,
    signature: JSON.stringify([chip.route, settings]),
  };
}
