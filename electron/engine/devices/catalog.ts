import { FailureError } from '@shared/base/failure';
import { fingerprint } from '@shared/base/fingerprint';
import { once } from '@shared/base/once';
import { setOwnChips } from '@shared/chips/library';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { AddedChip } from '@shared/model/bus-address';
import type { ChipSettings } from '@shared/model/chip';
import { kindOfIndex } from '@shared/model/find-chip';
import type { Card, Inventory } from '@shared/model/inventory';
import { attachI2cClients, bridgesOf, type AttachedCard } from '../discovery/attach-clients';
import { attachReceivers } from '../discovery/attach-receivers';
import { listMappedDevices } from '../../hardware/sysfs/mapped-devices';
import { steadyMs } from '../../hardware/system/clock';
import { actionableFailure } from '../discovery/debug-advice';
import { Descriptors } from '../../hardware/system/descriptors';
import { surveyDevices, type DeviceSurvey } from '../discovery/device-survey';
import { Discovery } from '../discovery/discovery';
import type { FoundCard } from '../discovery/found-card';
import { DEVICE_GONE } from '../../hardware/system/explain';
import { Buses } from '../../hardware/i2c/buses';
import { mayOpen, needsChoice, nodesToAsk, type Scope } from '../../hardware/v4l2/open-policy';
import { OverlayPort } from '../../hardware/v4l2/overlay-port';
import {
  hasSysAdmin,
  kernelRelease,
  requireNode,
  type DeviceNode,
} from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';
import type { UndoList } from '../guard/undo-list';
import { ChipMoved } from '../ports/access';
import type { PageGuesses } from '../ports/page-switcher';
import { attachmentsNamed, cardKey, chipKey } from './chip-names';
import { ChipPower } from './chip-power';
import { createTarget, type TargetContext } from './create-target';
import type { Target, Targets } from './target';
import { UserMap } from './user-map';

const POWER_CHECK_MS = 250;

interface Listener {
  /** Called when the list of cards and chips differs from the previous one. */
  changed(inventory: Inventory): void;
  /** Called after the `Target` objects were recreated. The old ones' nodes may have been closed. */
  rebuilt(): void;
  /** Called before a receiver loses its clock. Its periodic reads must have ended on return. */
  withdrawn(): void;
}

/** The cards and chips attached to this host, and the current route to each chip. */
export class Catalog implements Targets {
  readonly descriptors: Descriptors;
  private readonly power: ChipPower;
  private readonly discovery: Discovery;
  private readonly settings = new Map<string, ChipSettings>();
  private readonly maps = new Map<string, UserMap>();
  private readonly pageGuessesByChip = new Map<string, PageGuesses>();
  private readonly buses: Buses;
  private readonly usedNodes = new Set<string>();
  private added: AddedChip[] = [];
  private listsReceivers = false;
  private scope: Scope = { opens: 'none', picked: new Set() };
  private powerCheckedAt = 0;
  /** Unset until the first scan. */
  private found?: { cards: FoundCard[]; survey: DeviceSurvey };
  /** The cards joined with their I2C clients. Cached until sysfs is next scanned. */
  private attached?: AttachedCard[];
  private wanted?: string;
  private sysAdmin?: boolean;
  private targets = new Map<string, Target>();
  private current: Inventory;
  private currentFingerprint: string;

  constructor(
    readonly system: System,
    private readonly undoList: UndoList,
    private readonly listener: Listener,
  ) {
    this.descriptors = new Descriptors(system);
    this.buses = new Buses(system);
    this.power = new ChipPower(this.descriptors, undoList);
    this.discovery = new Discovery(this.descriptors);
    this.current = { kernel: '', simulated: system.simulated, cards: [] };
    this.currentFingerprint = fingerprint([[], []]);
  }

  get inventory(): Inventory {
    return this.current;
  }

  /** The cards as sysfs and their nodes describe them. */
  get cards(): readonly FoundCard[] {
    return this.found?.cards ?? [];
  }

  get allTargets(): Target[] {
    return [...this.targets.values()];
  }

  get survey(): DeviceSurvey | undefined {
    return this.found?.survey;
  }

  get hasScanned(): boolean {
    return this.found !== undefined;
  }

  get isLimitedToOneNode(): boolean {
    return this.scope.device !== undefined;
  }

  /**
   * Whether a node is one that the user must choose before it is opened, and has not yet chosen.
   */
  awaitsChoice(node: DeviceNode): boolean {
    return needsChoice(node) && !this.isLimitedToOneNode && !this.scope.picked.has(node.path);
  }

  /** Discards what is cached, and queries every card that may be opened. */
  scan(device: string | undefined, opens: Scope['opens'] = 'harmless'): Inventory {
    this.system.executor.prefetch(true);
    if (device !== undefined) requireNode(this.system, device);
    this.scope = { ...this.scope, device, opens };
    this.discovery.forget();
    this.sysAdmin = undefined;
    return this.discover();
  }

  /** Updates the inventory, without reopening cards that were queried and then closed. */
  refresh(): Inventory {
    // Until the first scan it is not known which nodes may be opened.
    if (!this.found) return this.current;
    this.system.executor.prefetch(true);
    return this.discover();
  }

  /**
   * Opens and queries cards that were left closed. Cached results for them are discarded, since
   * their drivers may have been reloaded.
   */
  openCards(paths: readonly string[]): Inventory {
    const closed = this.cards
      .flatMap((card) => paths.flatMap((path) => nodesToAsk(card, path)))
      .filter((node) => !mayOpen(this.scope, node))
      .map(({ path }) => path);
    if (closed.length === 0) return this.current;
    for (const path of closed) this.scope.picked.add(path);
    this.discovery.forget(closed);
    return this.discover(this.found?.survey);
  }

  /**
   * Limits the inventory to the chips that `name` may refer to, which saves a command the time to
   * describe the others. Without a name, all chips are listed.
   */
  narrowTo(name: string | undefined): void {
    if (name === this.wanted) return;
    [this.wanted, this.attached] = [name, undefined];
    this.rebuild();
  }

  /** Adds I2C chips, given by bus address, that discovery would otherwise leave out. */
  addChips(busAddresses: readonly AddedChip[]): Inventory {
    return this.configure({ chips: {}, added: [...this.added, ...busAddresses] });
  }

  /** Adds the receivers' memory-mapped registers, which are not listed until the user asks. */
  addReceivers(): Inventory {
    [this.listsReceivers, this.attached] = [true, undefined];
    return this.rebuild();
  }

  configure({ chips, added, maps = {}, ownChips }: PayloadOf<EngineCalls['configure']>): Inventory {
    if (added) [this.added, this.attached] = [added, undefined];
    for (const [key, settings] of Object.entries(chips)) this.settings.set(key, settings);
    for (const [key, map] of Object.entries(maps)) this.maps.set(key, new UserMap(map));
    if (ownChips) {
      setOwnChips(ownChips);
      // Which I2C clients are listed depends on the library.
      return this.refresh();
    }
    const others = [...this.targets].filter(([key]) => !(key in chips || key in maps));
    return this.rebuild(new Map(added ? [] : others));
  }

  signatureOf(key: string): string | undefined {
    return this.targets.get(key)?.signature;
  }

  find(key: string): Target | undefined {
    return this.targets.get(key);
  }

  target(key: string): Target {
    if (!this.targets.has(key)) this.refresh();
    const target = this.targets.get(key);
    if (!target) throw new FailureError(DEVICE_GONE);
    return target;
  }

  access<T>(key: string, right: 'readable' | 'writable', work: (target: Target) => T): T {
    const { needsCardOpen, node } = this.target(key);
    if (needsCardOpen && this.scope.opens === 'none') this.openCards([node]);
    const tryWork = (): T => {
      const target = this.target(key);
      if (!target.chip[right]) throw new FailureError(target.chip.blocker ?? DEVICE_GONE);
      return work(target);
    };
    try {
      return tryWork();
    } catch (error) {
      if (!(error instanceof ChipMoved)) throw error;
      this.refresh();
      return tryWork();
    }
  }

  keepPowered(key: string, keep: boolean): void {
    const { supply } = this.target(key);
    const { mapped } = supply.attachment;
    if (!keep && mapped) this.withdraw(() => this.power.receivers.drop(mapped));
    try {
      if (keep) this.power.keep(supply);
      else this.power.restore(supply);
    } finally {
      this.rebuild();
    }
  }

  notePower({ chip, supply }: Target): void {
    if (!chip.power || steadyMs() - this.powerCheckedAt < POWER_CHECK_MS) return;
    this.powerCheckedAt = steadyMs();
    if (this.power.stateOf(supply)?.status !== chip.power.status) this.rebuild();
  }

  /**
   * Rereads the power states after a stream has started or ended. `chips` now feed a stream, which
   * passes the `devices` with these sysfs names.
   */
  noteStream(chips: readonly string[], devices: () => string[] = () => []): void {
    this.power.streamedChips = chips;
    this.power.receivers.streamed = once(devices);
    this.rebuild();
  }

  noteStreamEnding(): void {
    this.withdraw(() => (this.power.receivers.streamed = () => []));
  }

  /** Closes every node. No node is opened again until a request needs it. */
  close(): void {
    this.power.forgetNodes();
    this.power.receivers.dropAll();
    this.usedNodes.clear();
    this.scope = { ...this.scope, opens: 'none', picked: new Set() };
    this.descriptors.closeAllBut();
  }

  /** Keeps a node open until `close`, for uses other than register access, such as controls. */
  keepOpen(node: string): Descriptors {
    this.usedNodes.add(node);
    return this.descriptors;
  }

  /** Closes the card's nodes, runs `work` that unbinds the chip's driver, and then rescans. */
  withNodesClosed<T>(key: string, work: () => T): T {
    const { supply } = this.target(key);
    const paths = supply.card.nodes.map(({ path }) => path);
    this.power.restore(supply);
    // With the -d option, the sub-device node used for controls is not among the card's nodes.
    // Close it now too: closing it after the unbind would touch the driver's freed memory.
    const subdevs = [...this.usedNodes].filter((path) => path.includes('v4l-subdev'));
    for (const path of [...paths, ...subdevs]) this.descriptors.close(path);
    try {
      return work();
    } finally {
      this.discovery.forget(paths);
      this.discover();
    }
  }

  overlay(device: string): OverlayPort {
    this.openCards([device]);
    const card = this.current.cards.find(({ nodes }) => nodes.includes(device));
    if (!card) throw new FailureError(DEVICE_GONE);
    // Some drivers switch their overlay off when its node is closed.
    this.usedNodes.add(device);
    const node = card.overlays.find((overlay) => overlay.device === device);
    return new OverlayPort(this.descriptors, node ?? { device, kind: 'output' });
  }

  /** Stops the reads of receivers that `change` leaves unheld, before they lose their clocks. */
  private withdraw(change: () => unknown): void {
    change();
    if (!this.listsReceivers) return;
    this.rebuild();
    this.listener.withdrawn();
  }

  private discover(survey = surveyDevices(this.system, this.scope.device)): Inventory {
    this.system.executor.prefetch();
    this.found = { cards: this.discovery.run(this.scope, survey), survey };
    this.attached = undefined;
    return this.rebuild();
  }

  /** Recreates each chip's `Target`, except those in `unchanged`, and then the inventory. */
  private rebuild(unchanged = new Map<string, Target>()): Inventory {
    if (!this.found) return this.current;
    this.system.executor.prefetch();
    this.buses.forgetObstacles();
    const context: TargetContext = {
      descriptors: this.descriptors,
      buses: this.buses,
      undoList: this.undoList,
      power: this.power,
      sysAdmin: (this.sysAdmin ??= hasSysAdmin(this.system)),
      settings: this.settings,
      maps: this.maps,
      pageGuessesByChip: this.pageGuessesByChip,
    };
    this.targets = new Map();
    this.attached ??= attachReceivers(
      kindOfIndex(this.wanted ?? '') === 'bridge'
        ? bridgesOf(this.found.cards)
        : attachI2cClients(this.system, this.found, this.added, this.isLimitedToOneNode),
      this.listsReceivers ? listMappedDevices(this.system) : [],
    );
    const meant =
      this.wanted === undefined ? undefined : attachmentsNamed(this.attached, this.wanted);
    const cards = this.attached.map((card) => {
      const targets = card.chips
        .filter((chip) => meant?.includes(chip) ?? true)
        .map((chip) => unchanged.get(chipKey(card, chip)) ?? createTarget(card, chip, context));
      return this.describeCard(card.card, targets);
    });
    // An open node stops its driver's module from being unloaded, so close those not needed.
    const usable = [...this.targets.values()].filter(({ chip }) => chip.readable || chip.writable);
    this.descriptors.closeAllBut(
      new Set([...usable.map(({ node }) => node), ...this.usedNodes, ...this.power.heldNodes]),
    );

    const kernel = this.current.kernel || kernelRelease(this.system);
    const inventory = { ...this.current, kernel, cards };
    const states = [...this.targets.values()].map(({ state }) => state);
    const newFingerprint = fingerprint([
      cards.map((card) => ({ ...card, chips: card.chips.length })),
      states,
    ]);
    const differs = newFingerprint !== this.currentFingerprint;
    [this.current, this.currentFingerprint] = [inventory, newFingerprint];
    if (differs) this.listener.changed(inventory);
    this.listener.rebuilt();
    return inventory;
  }

  private describeCard(card: FoundCard, targets: Target[]): Card {
    for (const target of targets) this.targets.set(target.chip.key, target);
    return {
      key: cardKey(card),
      name: card.card,
      driver: card.driver,
      busInfo: card.busInfo,
      nodes: card.nodes.map((node) => node.path),
      chips: targets.map((target) => target.chip),
      overlays: card.overlays,
      failure: actionableFailure(card),
      closed: card.closed,
    };
  }
}
