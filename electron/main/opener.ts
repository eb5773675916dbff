import path from 'node:path';
import { attemptAsync, refusal } from '@shared/base/failure';
import type { MapPreview, OpenedFile } from '@shared/contract/window';
import type { Answers } from '@shared/formats/reading/imported';
import type { RegisterMap } from '@shared/model/map/map';
import { parseMapOffThread, parseValuesOffThread } from '../files/parse-off-thread';
import type { Input } from '../files/read-file';
import type { Emit } from './ipc';

/** Reads what the user has opened, dropped or pasted. The page can ask for those again, and no others. */
export class Opener {
  /** The map that the page was last shown. */
  previewedMap?: { path: string; map: RegisterMap };
  private readonly given = new Map<string, Input>();
  private pastes = 0;

  constructor(private readonly emit: Emit) {}

  async openFiles(paths: string[]): Promise<void> {
    for (const file of paths) await this.open(file, file);
  }

  paste(text: string): Promise<void> {
    if (text.trim() === '')
      throw refusal('The clipboard holds no text', 'Copy a dump, a table or a script first.');
    return this.open(`Pasted ${++this.pastes}`, { pasted: text });
  }

  async read(id: string, answers: Answers = {}): Promise<OpenedFile> {
    const imported = await parseValuesOffThread(this.inputOf(id), answers);
    return { path: id, name: path.basename(id), imported };
  }

  async readAsMap(id: string, chosenInDialog = false): Promise<MapPreview> {
    const input = chosenInDialog ? id : this.inputOf(id);
    if (typeof input !== 'string')
      throw refusal('A map must be a file, so that it can be remembered');
    const imported = await parseMapOffThread(input);
    this.previewedMap = { path: input, map: imported.map };
    return { ...imported, name: path.basename(input) };
  }

  private inputOf(id: string): Input {
    const input = this.given.get(id);
    if (input === undefined) throw refusal('That file was never opened');
    return input;
  }

  /** A file without values, such as a driver's header, may still be a map. */
  private async open(id: string, input: Input): Promise<void> {
    this.given.set(id, input);
    const values = await attemptAsync(() => this.read(id));
    if (values.ok) return this.emit('file', values.value);
    const map = await attemptAsync(() => this.readAsMap(id));
    if (map.ok) this.emit('mapPreview', map.value);
    else this.emit('failure', values.failure);
  }
}
