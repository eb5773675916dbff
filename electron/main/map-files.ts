import { attemptAsync } from '@shared/base/failure';
import { effectiveMap } from '@shared/chips/effective-map';
import { fromMapFile } from '@shared/formats/maps/json/map-file';
import { mapKey, type MapChoice } from '@shared/formats/settings/settings';
import { driverOfKey } from '@shared/model/find-chip';
import { hostId } from '@shared/model/host';
import { allChips } from '@shared/model/inventory';
import type { RegisterMap } from '@shared/model/map/map';
import { hazardsOf } from '@shared/model/map/read-rules';
import { withRulesOnly } from '@shared/model/map/write-rules';
import { parseMapOffThread } from '../files/parse-off-thread';
import { watchFile } from '../files/watch-file';
import type { HostSession } from './host-session';
import type { Emit } from './ipc';
import type { SettingsFile } from './settings-file';

interface MapUse {
  /** The host's ID. */
  id: string;
  chip: string;
  choice: MapChoice;
}

/** Loads the map files that chips use, and reloads each one when it changes on disk. */
export class MapFiles {
  /** The parsed maps, by `mapKey`. */
  private readonly loaded = new Map<string, RegisterMap>();
  private readonly followed = new Set<string>();

  constructor(
    private readonly settings: SettingsFile,
    private readonly session: HostSession,
    private readonly emit: Emit,
  ) {}

  /** Sends every register map that the settings assign to a chip to a newly loaded renderer. */
  start(): Promise<void> {
    return this.catchUp(() => true);
  }

  /** Loads the register maps that an earlier run or another window assigned in the settings. */
  async catchUp(
    mustRead = (choice: MapChoice) => !this.loaded.has(mapKey(choice)!),
  ): Promise<void> {
    for (const use of this.uses()) await attemptAsync(() => this.sendToEngine(use));
    const files = this.uses().flatMap(({ choice }) =>
      mustRead(choice) ? (choice.path ?? []) : [],
    );
    for (const file of new Set(files)) await this.reload(file);
  }

  async choose(chip: string, changes: MapChoice, map?: RegisterMap): Promise<void> {
    const id = hostId(this.session.state.host);
    const choice = { ...this.settings.ofHost(id).maps[chip], ...changes };
    if (map && choice.path) this.loaded.set(mapKey(choice)!, map);
    // Update the engine first, so it knows which reads have side effects before the page polls.
    await this.sendToEngine({ id, chip, choice });
    if (map && choice.path) this.publish(choice, map);
    this.settings.updateHost(id, { maps: { ...this.settings.ofHost(id).maps, [chip]: choice } });
  }

  /**
   * Recomputes which of a chip's registers are unsafe to read. Call this when the chip is assigned
   * another entry of the chip library, since its register map builds on that entry.
   */
  async followEntry(chip: string): Promise<void> {
    const id = hostId(this.session.state.host);
    const choice = this.settings.ofHost(id).maps[chip];
    if (choice) await this.sendToEngine({ id, chip, choice });
  }

  /** Tells the engine of a change to the user's chip files, on which the maps build. */
  async followLibrary(): Promise<void> {
    await this.session.useOwnChips();
    await this.catchUp(() => false);
  }

  /** Returns the register map of a chip on the current host. */
  mapOf(chip: string): RegisterMap {
    const id = hostId(this.session.state.host);
    const choice = this.settings.ofHost(id).maps[chip] ?? {};
    const edited = choice.edits && fromMapFile(choice.edits).registers;
    return effectiveMap(this.entryOf(id, chip), this.loaded.get(mapKey(choice) ?? ''), edited);
  }

  private entryOf(id: string, chip: string): string {
    const { host, inventory } = this.session.state;
    const listed = hostId(host) === id && inventory ? allChips(inventory) : [];
    const found = listed.find(({ key }) => key === chip)?.entry;
    return this.settings.ofHost(id).chips[chip]?.chip ?? found ?? driverOfKey(chip);
  }

  private uses(): MapUse[] {
    return Object.entries(this.settings.current.hosts).flatMap(([id, { maps }]) =>
      Object.entries(maps).map(([chip, choice]) => ({ id, chip, choice })),
    );
  }

  private async reload(file: string): Promise<void> {
    const uses = this.uses().filter(({ choice }) => choice.path === file);
    if (uses.length === 0) return;
    this.follow(file);
    for (const table of new Set(uses.map(({ choice }) => choice.table))) {
      const choice = { path: file, table };
      const read = await attemptAsync(async () => {
        const { map } = await parseMapOffThread(file, { as: 'map', table });
        this.loaded.set(mapKey(choice)!, map);
        for (const use of uses) await this.sendToEngine(use);
        this.publish(choice, map);
      });
      if (!read.ok) this.emit('map', { key: mapKey(choice)!, read });
    }
  }

  private publish(choice: MapChoice, map: RegisterMap): void {
    this.follow(choice.path!);
    this.emit('map', { key: mapKey(choice)!, read: { ok: true, value: map } });
  }

  private follow(file: string): void {
    if (this.followed.has(file)) return;
    if (watchFile(file, () => void this.reload(file))) this.followed.add(file);
  }

  /**
   * Sends a chip's register map to the engine, and saves the map's unsafe-to-read registers in the
   * settings. They are then protected from the first read on, even while the map file is missing.
   */
  private async sendToEngine({ id, chip, choice }: MapUse): Promise<void> {
    const { path: file, edits } = choice;
    const loaded = this.loaded.get(mapKey(choice) ?? '');
    const edited = edits && fromMapFile(edits).registers;
    await this.session.useMap(id, chip, {
      loaded: loaded && withRulesOnly(loaded.registers),
      edits: edited && withRulesOnly(edited),
    });
    const map = effectiveMap(this.entryOf(id, chip), loaded, edited);
    const saved = this.settings.ofHost(id).chips[chip] ?? {};
    const ofMissingFile = file !== undefined && !loaded ? (saved.hazards ?? []) : [];
    const all = [...ofMissingFile, ...hazardsOf(map)];
    const hazards = [
      ...new Map(all.map((each) => [`${each.address} ${each.size}`, each])).values(),
    ];
    if (JSON.stringify(hazards) === JSON.stringify(saved.hazards)) return;
    await this.session.configureChip(id, chip, { ...saved, hazards });
  }
}
