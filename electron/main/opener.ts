import fs from 'node:fs/promises';
import path from 'node:path';
import { attemptAsync, refusal } from '@shared/base/failure';
import type { MapPreview, OpenedFile } from '@shared/contract/window';
import type { Answers } from '@shared/formats/reading/imported';
import type { RegisterMap } from '@shared/model/map/map';
import {
  explainOffThread,
  parseMapOffThread,
  parseValuesOffThread,
} from '../files/parse-off-thread';
import type { Input } from '../files/read-file';
import { readIfFrame, readRawFile } from '../files/read-raw';
import type { Emit } from './ipc';
import { noteRecentFile } from './recent-files';
import type { SettingsFile } from './settings-file';
import type { Workspace } from './workspace';

/**
 * Reads the files and text that the user opens, drops or pastes. The untrusted page may ask to read
 * those again, but no other path.
 */
export class Opener {
  /** The register map last sent to the renderer for preview, kept until the user accepts it. */
  previewedMap?: { path: string; table?: string; map: RegisterMap };
  private readonly given = new Map<string, { input: Input; name: string }>();

  constructor(
    private readonly emit: Emit,
    private readonly settings: SettingsFile,
    private readonly workspace: Workspace,
  ) {
    for (const { origin, name, map } of workspace.saved.desk?.files ?? []) {
      this.allow(origin, name);
      if (map) this.allow(map.path);
    }
  }

  allow(file: string, name = path.basename(file)): void {
    this.given.set(file, { input: file, name });
  }

  /**
   * Opens files. If they may be a driver's source, the page decides whether to learn a chip from
   * them or to call `openEach`, since that depends on which chip they are for.
   */
  async openFiles(paths: string[]): Promise<void> {
    for (const file of paths) this.allow(file);
    const extensions = paths.map((file) => path.extname(file));
    const mayBeDriver =
      extensions.includes('.c') && extensions.every((each) => /^\.[ch]$/.test(each));
    if (mayBeDriver) this.emit('sourceFiles', paths);
    else await this.openEach(paths);
  }

  /** Returns the paths, or throws if the user did not open, drop or choose one of them. */
  checkGiven(paths: string[]): string[] {
    if (paths.some((file) => this.entryOf(file).input !== file))
      throw refusal('That is not a file');
    return paths;
  }

  async openEach(paths: string[]): Promise<void> {
    for (const file of paths) {
      if (await this.openFile(file)) noteRecentFile(this.settings, file);
    }
  }

  async openRaw(file: string): Promise<void> {
    this.emit('rawFile', await readRawFile(file));
  }

  /** Opens text as if it were a file, named by `kind` and a number, such as "Pasted 2". */
  async paste(text: string, kind = 'Pasted'): Promise<void> {
    const numbered = new RegExp(`^${kind} (\\d+)`);
    const numbers = [...this.given.values()].map(({ name }) => numbered.exec(name)?.[1]);
    const number = Math.max(0, ...numbers.map((digits) => Number(digits ?? 0))) + 1;
    const id = this.workspace.newFile('pasted.txt');
    this.given.set(id, { input: { pasted: text }, name: `${kind} ${number}` });
    if (!(await this.open(id))) this.given.delete(id);
  }

  /** Opens a temporary file as pasted text, since the file will be gone at the next start. */
  async pasteFile(file: string): Promise<void> {
    const pasted = await attemptAsync(async () => this.paste(await fs.readFile(file, 'utf8')));
    if (!pasted.ok) this.emit('failure', pasted.failure);
  }

  /**
   * Saves pasted text to the workspace once the page has it open. It is not saved any earlier,
   * because the clipboard may have held something private.
   */
  keep(id: string): void {
    const { input } = this.entryOf(id);
    if (typeof input !== 'string') this.workspace.keep(id, input.pasted);
  }

  /**
   * Parses an opened file. `given` holds the user's answers to the import dialog's questions.
   * Without it, the line patterns that the user saved for other files are tried too.
   */
  async read(id: string, given?: Answers): Promise<OpenedFile> {
    const { input, name } = this.entryOf(id);
    const remembered = given ? undefined : this.settings.current.patterns;
    const { names, answers, report, ...imported } = await parseValuesOffThread(
      input,
      given,
      remembered,
    );
    return { path: id, name, imported, names, answers, report };
  }

  /**
   * Reads a file that was open before a restart. If the app's own copy of pasted text or of a
   * baseline snapshot cannot be read, that copy is renamed and kept instead of deleted.
   */
  async reopen(id: string, answers: Answers): Promise<OpenedFile> {
    const read = await attemptAsync(() => this.read(id, answers));
    if (read.ok && read.value.imported.content) return read.value;
    const { cause, cure } = read.ok
      ? (read.value.imported.refusal ?? { cause: 'The file has changed', cure: 'Open it again.' })
      : read.failure;
    const aside = this.given.has(id) ? await this.workspace.setAside(id) : undefined;
    throw refusal(cause, aside === undefined ? cure : `It is kept as ${aside}.`);
  }

  async readAsMap(id: string, wanted?: string): Promise<MapPreview> {
    const { input, name } = this.entryOf(id);
    if (typeof input !== 'string')
      throw refusal('A map must be a file, so that it can be remembered');
    const imported = await parseMapOffThread(input, { as: 'preview', table: wanted });
    const table = wanted ?? (imported.mustChoose ? imported.tables![0] : undefined);
    this.previewedMap = { path: input, table, map: imported.map };
    return { ...imported, path: id, name, table };
  }

  private entryOf(id: string): { input: Input; name: string } {
    const entry = this.given.get(id);
    if (!entry) throw refusal('That file was never opened');
    return entry;
  }

  /**
   * Opens a file as a raw frame or else as text, and returns false on failure. An unreadable frame
   * is not retried as text, which has a lower size limit.
   */
  private async openFile(file: string): Promise<boolean> {
    const frame = await attemptAsync(() => readIfFrame(file));
    if (!frame.ok) this.emit('failure', frame.failure);
    else if (frame.value) this.emit('rawFile', frame.value);
    else return this.open(file);
    return frame.ok;
  }

  /**
   * Opens text as register values or, failing that, as a register map (a driver's header, for
   * example) or as a kernel log. Returns false if it is none of them.
   */
  private async open(id: string): Promise<boolean> {
    const values = await attemptAsync(() => this.read(id));
    const failure = values.ok ? values.value.imported.refusal : values.failure;
    const map = failure && (await attemptAsync(() => this.readAsMap(id)));
    // Show even an unrecognised file if some lines might be register writes, so that the user can
    // mark which number is the address and which the value.
    const isShown =
      values.ok &&
      (!failure ||
        values.value.imported.unplacedNames !== undefined ||
        values.value.imported.samples!.some(({ mightBeWrite }) => mightBeWrite));
    const explained =
      failure && (await attemptAsync(() => explainOffThread(this.entryOf(id).input)));
    const findings = explained?.ok ? explained.value : [];
    // A driver's source holds the formats of its messages, which must not be taken for a log.
    if (map?.ok) this.emit('mapPreview', map.value);
    else if (findings.length > 0)
      this.emit('log', {
        name: this.entryOf(id).name,
        findings,
        asValues: isShown ? values.value : undefined,
      });
    else if (isShown) this.emit('file', values.value);
    else this.emit('failure', failure!);
    return map?.ok === true || isShown || findings.length > 0;
  }
}
