import { dialog, type BrowserWindow } from 'electron';
import { checkConnectCommand } from '@shared/model/connect-command';
import type { Host } from '@shared/model/host';
import type { SettingsFile } from './settings-file';

const Button = { cancel: 0, run: 1 };

/**
 * Escapes control and format characters, such as a right-to-left override, which could hide part of
 * the command in the dialog.
 */
function withHiddenCharactersShown(command: string): string {
  return command.replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (each) => `\\u{${each.codePointAt(0)!.toString(16)}}`,
  );
}

/** Asks in a native dialog, which the renderer cannot fake or answer, whether a command may run. */
export async function confirmCommand(
  window: BrowserWindow,
  message: string,
  command: string,
): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    title: 'Regscope',
    message,
    detail: withHiddenCharactersShown(command),
    buttons: ['Cancel', 'Run'],
    defaultId: Button.cancel,
    cancelId: Button.cancel,
  });
  return response === Button.run;
}

/**
 * Decides whether a shell command for connecting to a board may run. The renderer is untrusted, so
 * the user confirms a new command.
 */
export class CommandConsent {
  private readonly confirmed: Set<string>;

  /**
   * The connect commands of `knownHosts` need no confirmation: the user gave those hosts on the
   * command line, or used them last.
   */
  constructor(
    private readonly window: BrowserWindow,
    private readonly settings: SettingsFile,
    knownHosts: (Host | undefined)[],
  ) {
    this.confirmed = new Set(
      knownHosts.flatMap((host) => (host?.kind === 'command' ? host.command : [])),
    );
  }

  async allows(command: string): Promise<boolean> {
    // `connectCommands` is trusted: only the main process adds to it, after allowing a command.
    if (this.confirmed.has(command) || this.settings.current.connectCommands.includes(command))
      return true;
    const message = 'Run this command on this computer, to reach the board?';
    const isAllowed = await confirmCommand(this.window, message, checkConnectCommand(command));
    if (isAllowed) this.confirmed.add(command);
    return isAllowed;
  }
}
