import fs from 'node:fs';
import path from 'node:path';
import { attempt, toFailure, type Failure } from '@shared/failure';
import {
  defaultSettings,
  parseSettings,
  settingsOfHost,
  type HostSettings,
  type Settings,
} from '@shared/settings';
import { decodeText } from '@shared/text';
import { writeFileAtomically } from '../files/write-file';

export class SettingsFile {
  current: Settings = defaultSettings();
  /** Why the saved settings were not used. */
  readonly loadFailure?: Failure;
  onChange?: (settings: Settings) => void;
  onSaveFailure?: (failure: Failure) => void;
  private saving: Promise<void> = Promise.resolve();
  private maySave = true;

  constructor(private readonly file: string) {
    if (!fs.existsSync(file)) return;
    const loaded = attempt(() => parseSettings(decodeText(fs.readFileSync(file))));
    if (loaded.ok) this.current = loaded.value;
    else this.loadFailure = this.setAside(loaded.failure);
  }

  ofHost(hostId: string): HostSettings {
    return settingsOfHost(this.current, hostId);
  }

  update(changes: Partial<Settings>): void {
    this.current = { ...this.current, ...changes };
    this.onChange?.(this.current);
    if (!this.maySave) return;
    this.saving = this.saving
      .then(() => this.save())
      .catch((error: unknown) => this.onSaveFailure?.(toFailure(error)));
  }

  updateHost(hostId: string, changes: Partial<HostSettings>): void {
    this.update({
      hosts: { ...this.current.hosts, [hostId]: { ...this.ofHost(hostId), ...changes } },
    });
  }

  saved(): Promise<void> {
    return this.saving;
  }

  private async save(): Promise<void> {
    await fs.promises.mkdir(path.dirname(this.file), { recursive: true });
    await writeFileAtomically(this.file, `${JSON.stringify(this.current, undefined, 2)}\n`);
  }

  private setAside({ cause }: Failure): Failure {
    const kept = `${this.file}.unreadable-${Date.now()}`;
    this.maySave = attempt(() => fs.renameSync(this.file, kept)).ok;
    return {
      cause: `The settings could not be used. ${cause}`,
      cure: this.maySave
        ? `Regscope started afresh and kept them as ${kept}.`
        : `Nothing is saved until ${this.file} is repaired or removed.`,
    };
  }
}
