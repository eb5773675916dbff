import fs from 'node:fs';
import path from 'node:path';
import { attempt, attemptAsync } from '@shared/failure';
import { hostId } from '@shared/host';
import { hazardsOf, NO_MAP, withEdits } from '@shared/maps/effective';
import { fromMapFile } from '@shared/maps/formats/json';
import type { RegisterMap } from '@shared/maps/map';
import type { MapChoice } from '@shared/settings';
import { parseMapOffThread } from '../files/parse-off-thread';
import type { HostSession } from './host-session';
import type { Emit } from './ipc';
import type { SettingsFile } from './settings-file';

/** Editors save in several steps. */
const SETTLE_MS = 150;

/** The map files that chips use. Each is read again when it changes. */
export class MapFiles {
  private readonly loaded = new Map<string, RegisterMap>();
  private readonly watchers = new Map<string, fs.FSWatcher>();

  constructor(
    private readonly settings: SettingsFile,
    private readonly session: HostSession,
    private readonly emit: Emit,
  ) {}

  /** Sends a new page every remembered map. */
  async start(): Promise<void> {
    const files = new Set(this.uses().flatMap(({ choice }) => choice.path ?? []));
    for (const file of files) await this.reload(file);
  }

  async choose(chip: string, changes: MapChoice, map?: RegisterMap): Promise<void> {
    const id = hostId(this.session.state.host);
    const { maps } = this.settings.ofHost(id);
    const choice = { ...maps[chip], ...changes };
    if (map && choice.path) this.loaded.set(choice.path, map);
    // The engine learns what not to read before the page learns what there is to read.
    await this.updateHazards(id, chip, choice);
    if (map && choice.path) this.publish(choice.path, map);
    this.settings.updateHost(id, { maps: { ...maps, [chip]: choice } });
  }

  private uses(): { id: string; chip: string; choice: MapChoice }[] {
    return Object.entries(this.settings.current.hosts).flatMap(([id, { maps }]) =>
      Object.entries(maps).map(([chip, choice]) => ({ id, chip, choice })),
    );
  }

  private async reload(file: string): Promise<void> {
    const uses = this.uses().filter(({ choice }) => choice.path === file);
    if (uses.length === 0) return;
    this.follow(file);
    const read = await attemptAsync(async () => {
      const { map } = await parseMapOffThread(file);
      this.loaded.set(file, map);
      for (const { id, chip, choice } of uses) await this.updateHazards(id, chip, choice);
      this.publish(file, map);
    });
    if (!read.ok)
      this.emit('failure', {
        ...read.failure,
        cause: `A map was not updated. ${read.failure.cause}`,
      });
  }

  private publish(file: string, map: RegisterMap): void {
    this.follow(file);
    this.emit('map', { path: file, map });
  }

  /** Watches the folder, since editors replace a file rather than write to it. */
  private follow(file: string): void {
    if (this.watchers.get(file)) return;
    let timer: NodeJS.Timeout | undefined;
    const watcher = attempt(() =>
      fs.watch(path.dirname(file), (_event, name) => {
        if (name !== path.basename(file)) return;
        clearTimeout(timer);
        timer = setTimeout(() => void this.reload(file), SETTLE_MS);
      }),
    );
    if (watcher.ok) this.watchers.set(file, watcher.value);
  }

  /** Hazards are saved with the chip, so they hold from the first read and while a file is missing. */
  private async updateHazards(
    id: string,
    chip: string,
    { path: file, edits }: MapChoice,
  ): Promise<void> {
    const saved = this.settings.ofHost(id).chips[chip] ?? {};
    const base = file === undefined ? NO_MAP : this.loaded.get(file);
    const known = hazardsOf(withEdits(base ?? NO_MAP, edits ? fromMapFile(edits).registers : []));
    const hazards = base ? known : [...(saved.hazards ?? []), ...(known ?? [])];
    if (JSON.stringify(hazards) === JSON.stringify(saved.hazards ?? [])) return;
    await this.session.configureChip(id, chip, { ...saved, hazards });
  }
}
