import type { Profile } from '@shared/chips/entry/debug-profile';
import { QUIRK_NOTES } from '@shared/chips/entry/quirks';
import { findProfile } from '@shared/chips/library';
import { hasNoCallbacks, isUvc, UVC_CAMERA } from '../../discovery/debug-advice';
import type { FoundCard, FoundChip } from '../../discovery/found-card';
import { NO_ADV_DEBUG, NO_SYS_ADMIN, noCallback } from '../../../hardware/system/explain';
import {
  blocked,
  NO_PROFILE,
  PAGE_RACE,
  plain,
  type Rights,
  type RouteContext,
  type RouteDefinition,
  type RouteOption,
} from '../../ports/route-option';
import { SelectorSwitcher } from '../../ports/selector-switcher';
import { V4l2Wire } from './wire';

function rightsOf(
  card: FoundCard,
  found: FoundChip,
  profile: Profile | undefined,
  sysAdmin: boolean,
): Rights {
  const { info, failure } = found;
  const readable = info.readable && profile?.access === undefined;
  const writable = info.writable && profile?.access !== 'none';
  if (isUvc(card) && !readable) return blocked(UVC_CAMERA);
  const wouldNotHelp = failure === NO_ADV_DEBUG && !profile && hasNoCallbacks(card);
  if (failure) return blocked(wouldNotHelp ? noCallback(info.kind, 'read') : failure);
  if ((readable || writable) && !sysAdmin) return blocked(NO_SYS_ADMIN);
  if (readable && writable) return { readable, writable };
  return { readable, writable, blocker: noCallback(info.kind, readable ? 'write' : 'read') };
}

export const v4l2Route: RouteDefinition = { route: 'v4l2', title: 'V4L2 debug', find };

function find(context: RouteContext): RouteOption | undefined {
  const { card, descriptors, explainSilence } = context;
  const found = context.attachment.v4l2;
  if (!found) return undefined;
  const { info, node, siblings } = found;
  const profile = findProfile(info.kind, info.name, siblings[0]?.name ?? '');
  const quirks = profile?.quirks ?? [];
  const isOursToSwitch = context.paging?.selector && !quirks.includes('paged');
  const paging = isOursToSwitch ? context.paging : undefined;
  const notes = profile
    ? [...(profile.notes ?? []).map(plain), ...quirks.map((quirk) => QUIRK_NOTES[quirk])]
    : [NO_PROFILE];
  return {
    node,
    needsCardOpen: true,
    ...rightsOf(card, found, profile, context.sysAdmin),
    profile: profile?.driver,
    facts: profile,
    paging,
    noReadBack: profile?.noReadBack,
    hidesFailedWrites: !profile || quirks.includes('write_hidden'),
    notes: paging ? [...notes, PAGE_RACE] : notes,
    connect() {
      const wire = new V4l2Wire(descriptors, found, quirks, explainSilence);
      return { wire, switcher: paging && new SelectorSwitcher(wire, paging, context.pageGuesses) };
    },
  };
}
