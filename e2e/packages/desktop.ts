// Real key presses through xdotool, which also reach the native dialogs that CDP cannot.
import type { ChildProcess } from 'node:child_process';
import { expect } from './fixtures';
import type { User } from './user';

const MAIN_WINDOW = 'Regscope$';
const FILE_DIALOG = '^(Open|Save) File';

function findWindow(user: User, title: string): string {
  return user.xdotool('search', '--onlyvisible', '--limit', '1', '--name', title);
}

/** No window manager runs, so nothing else would move the focus. */
async function focus(user: User, title: string): Promise<void> {
  await expect.poll(() => findWindow(user, title)).not.toBe('');
  user.xdotool('windowfocus', '--sync', findWindow(user, title));
}

/** Presses the keys that bring up a file dialog, and answers it. */
export async function chooseFile(user: User, keys: string, file: string): Promise<void> {
  await focus(user, MAIN_WINDOW);
  // Keys are lost on a window that is still loading.
  await expect(async () => {
    user.xdotool('key', keys);
    await expect.poll(() => findWindow(user, FILE_DIALOG), { timeout: 5000 }).not.toBe('');
  }).toPass({ timeout: 60_000 });
  await focus(user, FILE_DIALOG);
  user.xdotool('key', 'ctrl+l', 'ctrl+a');
  user.xdotool('type', file);
  // GTK ignores Enter until it has looked the name up.
  await expect(async () => {
    user.xdotool('key', 'Return');
    await expect.poll(() => findWindow(user, FILE_DIALOG), { timeout: 2000 }).toBe('');
  }).toPass({ timeout: 20_000 });
}

export async function quit(user: User, program: ChildProcess): Promise<void> {
  await focus(user, MAIN_WINDOW);
  user.xdotool('key', 'ctrl+q');
  await expect.poll(() => program.exitCode).toBe(0);
}
