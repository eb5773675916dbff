import type { BrowserWindow } from 'electron';
import { refusal } from '@shared/base/failure';
import { runBeside } from '../links/shell/run-beside';
import { confirmCommand } from './command-consent';

/** Runs the shell command that judges the trials of a search, once the user has confirmed it. */
export class JudgeCommand {
  private allowed?: string;
  private running?: AbortController;

  constructor(private readonly window: BrowserWindow) {}

  async allow(command: string): Promise<boolean> {
    if (command === this.allowed) return true;
    const message = 'Run this command on this computer, to judge each trial?';
    if (await confirmCommand(this.window, message, command)) this.allowed = command;
    return command === this.allowed;
  }

  run(command: string): Promise<number> {
    if (command !== this.allowed) throw refusal('That command was not confirmed');
    this.stop();
    this.running = new AbortController();
    return runBeside(['sh', '-c', command], this.running.signal);
  }

  stop(): void {
    this.running?.abort();
  }
}
