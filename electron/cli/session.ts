import type { EngineCalls, Progress } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { attempt, FailureError, refusal } from '@shared/failure';
import { findChip } from '@shared/find-chip';
import { formatBusAddress, parseBusAddress, type BusAddress } from '@shared/i2c';
import { effectiveMap, hazardsOf, wideValuesOf } from '@shared/maps/effective';
import type { RegisterMap } from '@shared/maps/map';
import { allChips, type Chip, type Inventory } from '@shared/model';
import { hex } from '@shared/numbers';
import { EngineClient } from '../engine/client';
import type { EngineEvent } from '../engine/engine';
import { directLink } from '../engine/links/direct';
import type { Connect } from '../engine/protocol';
import { loadSystem } from '../engine/systems';
import { Interruption } from './interruption';
import type { SharedOptions } from './options';
import { tell } from './output';
import { eraseProgress, startProgress } from './progress-line';

export type Opens = PayloadOf<EngineCalls['scan']>['opens'];

export const LEFT_CLOSED = '--via i2c opens no card, so only the chips that sysfs names are listed';

export interface Session {
  engine: EngineClient;
  inventory: Inventory;
  options: SharedOptions;
  /** Rejects when the link to the engine is lost. */
  lost: Promise<never>;
  interruption: Interruption;
  /** Set by a command that follows the engine's events. */
  onEvent?: (event: EngineEvent) => void;
}

async function linkOf({ ssh, demo = false }: SharedOptions): Promise<Connect> {
  if (ssh === undefined) return directLink(await loadSystem(demo));
  if (demo) throw refusal('--demo and --ssh name different hosts', 'Give one of them.');
  const { linkFor } = await import('../engine/links/for-host');
  return linkFor({ kind: 'ssh', target: ssh }, __dirname);
}

function jobProgress(): (progress: Progress) => void {
  const show = startProgress();
  const start = performance.now();
  return ({ done, total }) => {
    const seconds = Math.floor((performance.now() - start) / 1000);
    show(`${Math.floor((100 * done) / total)}% done after ${seconds} s`);
  };
}

/** A command that names a chip opens no card until `pickChip` knows which one it takes. */
export async function withSession<T>(
  options: SharedOptions,
  work: (session: Session) => T | Promise<T>,
  opens: Opens = 'none',
): Promise<T> {
  let session: Session | undefined;
  let reportLoss: (error: Error) => void;
  const lost = new Promise<never>((_resolve, reject) => (reportLoss = reject));
  // Most commands learn of it from their own request.
  lost.catch(() => undefined);
  const showProgress = jobProgress();
  const engine = new EngineClient(await linkOf(options), {
    event: (event) =>
      event.event === 'progress' ? showProgress(event.data) : session?.onEvent?.(event),
    lost: (failure) => reportLoss(new FailureError(failure)),
  });
  const interruption = new Interruption(engine);
  try {
    session = {
      engine,
      options,
      lost,
      interruption,
      inventory: await engine.call('scan', {
        device: options.device,
        opens: options.via === 'i2c' ? 'none' : opens,
      }),
    };
    if (session.inventory.simulated) tell('this is the demo board: every value is simulated');
    return await work(session);
  } finally {
    eraseProgress();
    await engine.close();
  }
}

/** An address that no listed chip has may be another spelling of one that is listed. */
function tellLikelySlip(chips: Chip[], { bus, address }: BusAddress): void {
  const chipAt = (at: number): Chip | undefined =>
    chips.find(({ i2c }) => i2c?.bus === bus && i2c.address === at);
  const meant = chipAt(address)
    ? undefined
    : (chipAt(address / 2) ?? chipAt(parseInt(String(address), 16)));
  if (meant?.i2c)
    tell(
      `no chip is known at ${hex(address)}; did you mean ${formatBusAddress(meant.i2c)}, ${meant.name}?`,
    );
}

async function findNamedChip(session: Session, name: string): Promise<Chip> {
  const place = parseBusAddress(name);
  if (place) tellLikelySlip(allChips(session.inventory), place);
  session.inventory = await session.engine.call('lookFor', { name, via: session.options.via });
  const { inventory } = session;
  const found = attempt(() => findChip(allChips(inventory), name));
  if (found.ok) return found.value;
  if (session.options.via === 'i2c') tell(`${LEFT_CLOSED}; give any other as BUS:ADDR`);
  // The chip may well be on a card that would not list its chips.
  const hidden = inventory.cards.find((card) => card.failure)?.failure;
  if (!hidden) throw new FailureError(found.failure);
  tell(`${found.failure.cause}. ${found.failure.cure ?? ''}`);
  throw new FailureError(hidden);
}

let loadedMap: Promise<RegisterMap> | undefined;

export function loadMapOption({ map: file }: SharedOptions): Promise<RegisterMap> | undefined {
  if (file !== undefined)
    loadedMap ??= import('./commands/map').then(({ loadMap }) => loadMap(file));
  return loadedMap;
}

/** The chip that the user named, with their options applied and its warnings told. */
export async function pickChip(
  session: Session,
  name: string,
): Promise<{ chip: Chip; map: RegisterMap }> {
  const loaded = await loadMapOption(session.options);
  const { key, name: fullName } = await findNamedChip(session, name);
  const map = effectiveMap(fullName, loaded);
  const { via, step, addressBits, valueBits, byteOrder, burst } = session.options;
  const format = { step, addressBits, valueBits, byteOrder, burst };
  session.inventory = await session.engine.call('configure', {
    chips: { [key]: { via, hazards: hazardsOf(map), ...format } },
    wideValues: { [key]: wideValuesOf(map) },
  });
  const chip = allChips(session.inventory).find((candidate) => candidate.key === key)!;
  if (!chip.readable && !chip.writable && chip.blocker) throw new FailureError(chip.blocker);
  if (chip.profile && Object.values(format).some((value) => value !== undefined)) {
    tell(`the ${chip.profile} profile applies, so the options for chips without one are not used`);
  }
  for (const note of chip.notes) {
    if (note.warns) tell(`note: ${note.text}`);
  }
  return { chip, map };
}

/** Wakes the chip if that was asked for. It comes last, so refused input powers nothing. */
export async function powerChip(
  { engine, options }: Session,
  chip: Chip,
  writes = false,
): Promise<void> {
  if (!options.keepPowered) return;
  if (writes && chip.power?.status === 'suspended') {
    tell('note: the chip sleeps again when this command ends, and may then lose what was written');
  }
  if (chip.power) await engine.call('keepPowered', { chip: chip.key, keep: true });
  else tell('this driver has no runtime power management, so --keep-powered does nothing');
}
