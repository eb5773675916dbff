import { attempt } from '@shared/base/failure';
import { fingerprint } from '@shared/base/fingerprint';
import { effectiveMap } from '@shared/chips/effective-map';
import { buildLayout } from '@shared/model/address-layout';
import { busAddressInName, formatBusAddress } from '@shared/model/bus-address';
import type { Chip, ChipSettings } from '@shared/model/chip';
import { hazardsOf, wideValuesOf } from '@shared/model/map/read-rules';
import { placeValue, type Placement, type ValueRef } from '@shared/model/value-placement';
import type { Descriptors } from '../hardware/descriptors';
import type { FoundCard } from '../hardware/discovery';
import { explainNoAnswer, type ExplainSilence } from '../hardware/explain';
import type { AttachedCard, Attachment } from '../hardware/i2c-clients';
import type { PowerKeeper } from '../hardware/power';
import type { ReadLimits } from '../hardware/read-limit';
import type { RegisterPort } from '../hardware/register-port';
import { chooseRoute, i2cRoute, v4l2Route, type RouteOption } from './routes';

/** A chip with the means to reach it. */
export interface Target {
  chip: Chip;
  port: RegisterPort;
  /** The node that the port opens. */
  node: string;
  /** The sysfs folder with its power settings. */
  folder?: string;
  /** A read-back would say nothing about a write. */
  noReadBack?: boolean;
  /** The driver may report success for a write that failed. */
  hidesFailedWrites?: boolean;
  /** The named values that lie in several registers. */
  spreadValues: Placement[];
  /** Changes whenever reads planned for this chip would have to be planned again. */
  signature: string;
}

export interface TargetContext {
  descriptors: Descriptors;
  readLimits: ReadLimits;
  power: PowerKeeper;
  sysAdmin: boolean;
  settings: ReadonlyMap<string, ChipSettings>;
  wideValues: ReadonlyMap<string, ValueRef[]>;
}

export function cardKey(card: FoundCard): string {
  return card.parent.replace(/^\/sys\/devices\//, '');
}

export function chipKey({ card, chips }: AttachedCard, attachment: Attachment): string {
  const { name, client, v4l2 } = attachment;
  // Only the user's word says what this chip is, and that must not pass to another bus with the same number.
  if (client?.adapter !== undefined && !client.model && !v4l2)
    return `${name} on ${client.adapter}`;
  const twins = chips.filter((other) => other.name === name);
  // A bus address identifies a chip on its own, whichever card or node it is seen through.
  const key = busAddressInName(name) ? name : `${cardKey(card)}/${name}`;
  return twins.length > 1 ? `${key} (${twins.indexOf(attachment) + 1} of ${twins.length})` : key;
}

function chipId({ v4l2, client }: Attachment): string {
  if (client && (!v4l2 || v4l2.failure)) return formatBusAddress(client);
  return `${v4l2!.info.kind}${v4l2!.info.index}`;
}

function layoutOf(
  kind: Chip['kind'],
  { facts, notes }: RouteOption,
  settings: ChipSettings,
): Pick<Chip, 'layout' | 'notes'> {
  const layout = attempt(() => buildLayout(kind, facts, settings));
  if (layout.ok) return { layout: layout.value, notes };
  return {
    layout: buildLayout(kind, facts, { ...settings, ranges: undefined }),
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

export function createTarget(
  attached: AttachedCard,
  attachment: Attachment,
  context: TargetContext,
): Target {
  const { name, v4l2, client } = attachment;
  const key = chipKey(attached, attachment);
  const builtIn = effectiveMap(name);
  const { hazards = hazardsOf(builtIn), ...described } = context.settings.get(key) ?? {};
  const settings = { ...described, hazards };
  const explainSilence: ExplainSilence = (errno) =>
    explainNoAnswer(errno, context.power.stateOf(client?.folder));
  const routeContext = { ...context, settings, explainSilence };
  const options = [
    ...(v4l2 ? [v4l2Route(v4l2, routeContext)] : []),
    ...(client ? [i2cRoute(name, client, routeContext)] : []),
  ];
  const chosen = chooseRoute(options, settings.via);
  const { route, node, port, readable, writable, blocker, profile, noReadBack, hidesFailedWrites } =
    chosen;
  // Generated code needs the format, whichever route is in use here.
  const wire = options.find((option) => option.wire)?.wire;
  const bankSelector = options.find((option) => option.route === 'i2c')?.bankSelector;
  const kind = v4l2?.info.kind ?? 'subdev';
  const chip: Chip = {
    key,
    id: chipId(attachment),
    name,
    kind,
    device: v4l2?.node ?? node,
    route,
    routes: options.map((option) => ({
      route: option.route,
      node: option.node,
      blocker: option.readable ? undefined : option.blocker,
    })),
    readable,
    writable,
    blocker,
    profile,
    ...layoutOf(kind, chosen, settings),
    i2c: client && { bus: client.bus, address: client.address, driver: client.driver, wire },
    bankSelector: bankSelector === undefined ? undefined : BigInt(bankSelector),
    power: context.power.stateOf(client?.folder),
  };
  const wideValues = context.wideValues.get(key) ?? wideValuesOf(builtIn);
  const { reach, readHazards } = chip.layout;
  // Most chips are only listed, so these two wait for an access.
  let spreadValues: Placement[] | undefined;
  let signature: string | undefined;
  return {
    chip,
    port,
    node,
    folder: client?.folder,
    noReadBack,
    hidesFailedWrites,
    get spreadValues() {
      return (spreadValues ??= placeSpread(chip, wideValues));
    },
    get signature() {
      return (signature ??= fingerprint([route, wire, reach, readHazards, this.spreadValues]));
    },
  };
}
