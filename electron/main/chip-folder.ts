import type { LearnAnswers } from '@shared/analysis/learn/answers';
import type { Learnt } from '@shared/analysis/learn/learn';
import { attempt, attemptAsync, refusal } from '@shared/base/failure';
import { fingerprint } from '@shared/base/fingerprint';
import type { ChipFile } from '@shared/chips/entry/schema';
import { ownChips, setOwnChips } from '@shared/chips/library';
import { saveInChipFolder } from '../files/save-chip';
import { createChipFolder, readChipFolder, type OwnChips } from '../files/chip-folder';
import { learnOffThread } from '../files/parse-off-thread';
import { watchFolder } from '../files/watch-file';
import type { Emit } from './ipc';

/** Keeps the library in step with the user's chips folder, and learns new chips into it. */
export class ChipFolder {
  /** Resolves when the folder has been read, after its last known change. */
  settled: Promise<void> = Promise.resolve();
  private onChange?: () => Promise<void>;
  private own: OwnChips = { files: new Map(), failures: new Map() };
  /** The chip last sent to the page for preview, kept until the user accepts it. */
  private previewed?: ChipFile;

  constructor(
    private readonly folder: string,
    private readonly emit: Emit,
  ) {
    void this.reload();
  }

  /** From now on, reports each change to the page, and calls `onChange` to tell the engine. */
  follow(onChange: () => Promise<void>): void {
    this.onChange = onChange;
    attempt(() => createChipFolder(this.folder));
    watchFolder(this.folder, () => void this.reload());
  }

  /** Tells a newly loaded page which files are not used. */
  reportFailures(): void {
    for (const failure of this.own.failures.values()) this.emit('failure', failure);
  }

  async learn(paths: string[], answers: LearnAnswers): Promise<Learnt> {
    const learnt = await learnOffThread(paths, answers, ownChips());
    this.previewed = learnt.file;
    return learnt;
  }

  /**
   * Saves the previewed chip, and returns its file's path once the engine knows the chip. `shown`
   * is the fingerprint of the chip that the user accepted.
   */
  async savePreviewed(shown: string): Promise<string> {
    if (!this.previewed || fingerprint(this.previewed) !== shown)
      throw refusal('Another driver was opened meanwhile', 'Open this one again.');
    const saved = await saveInChipFolder(this.folder, this.previewed);
    await this.reload();
    return saved;
  }

  private reload(): Promise<void> {
    return (this.settled = this.settled.then(() => this.read()));
  }

  private async read(): Promise<void> {
    const earlier = this.own;
    this.own = await readChipFolder(this.folder, earlier.files);
    const files = [...this.own.files.values()];
    const hasChanged = JSON.stringify(files) !== JSON.stringify(ownChips());
    if (hasChanged) setOwnChips(files);
    if (!this.onChange) return;
    for (const [file, failure] of this.own.failures)
      if (failure.cause !== earlier.failures.get(file)?.cause) this.emit('failure', failure);
    if (!hasChanged) return;
    this.emit('ownChips', files);
    const told = await attemptAsync(this.onChange);
    if (!told.ok) this.emit('failure', told.failure);
  }
}
