// The main process's real request handlers, on this thread. Only Electron's dialogs and clipboard,
// and the threads of the engine and the file parser, are replaced.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { dispatch } from '@shared/contract/dispatch';
import { windowCalls } from '@shared/contract/window';
import { examineValues } from '@shared/formats/read-values';
import { createDemoBoard } from '../../../../electron/demo/board';
import { readInput } from '../../../../electron/files/read-file';
import { directLink } from '../../../../electron/links/direct';
import { ChipFolder } from '../../../../electron/main/chip-folder';
import { FileDialogs } from '../../../../electron/main/file-dialogs';
import { createHandlers } from '../../../../electron/main/handlers';
import { HostSession } from '../../../../electron/main/host-session';
import { MapFiles } from '../../../../electron/main/map-files';
import { Opener } from '../../../../electron/main/opener';
import { SettingsFile } from '../../../../electron/main/settings-file';
import { Workspace } from '../../../../electron/main/workspace';

/** What the user has put on the clipboard, and will choose in a file dialog. */
export const desktop = { clipboard: '', chosenFile: '' };

/** Ends the newest engine as a crash would. */
export let killEngine: () => void;

vi.mock('electron', () => ({
  clipboard: {
    readText: () => desktop.clipboard,
    writeText: (text) => (desktop.clipboard = text),
  },
  dialog: {
    showOpenDialog: async () => ({ filePaths: [desktop.chosenFile] }),
    showSaveDialog: async () => ({ filePath: desktop.chosenFile }),
  },
}));

// Every host is a new demo board, so that two hosts have chips of the same names.
vi.mock('../../../../electron/links/for-host', () => ({
  linkFor: () => (listener) => {
    let isDead = false;
    const link = directLink(createDemoBoard())({
      ...listener,
      message: (message) => isDead || listener.message(structuredClone(message)),
    });
    killEngine = () => {
      isDead = true;
      void link.close();
      listener.lost({ cause: 'The engine has ended', errno: 'ECONNRESET' });
    };
    return link;
  },
}));

vi.mock('../../../../electron/files/parse-off-thread', () => ({
  explainOffThread: async () => [],
  parseValuesOffThread: (input, answers) =>
    readInput(input, (text) => examineValues(text, answers)),
}));

/** Connects to the demo board. Returns the bridge that the preload script would give the page. */
export async function startMainProcess() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'regscope-stores-'));
  let listener = () => {};
  // IPC copies each message, and delivers it in a later task.
  const emit = (event, data) => void setImmediate(listener, structuredClone({ event, data }));
  const settings = new SettingsFile(path.join(folder, 'settings.json'));
  settings.onChange = (current) => emit('settings', current);
  const workspace = await Workspace.open(path.join(folder, 'workspaces'), undefined);
  const chips = new ChipFolder(path.join(folder, 'chips'), emit);
  const session = new HostSession(emit, settings, undefined, chips.settled);
  const maps = new MapFiles(settings, session, emit);
  chips.follow(() => maps.followLibrary());
  const handlers = createHandlers({
    chips,
    settings,
    workspace,
    session,
    maps,
    opener: new Opener(emit, settings, workspace),
    dialogs: new FileDialogs(undefined, settings),
    menu: { showStates() {} },
    pageStarted: () => void maps.start(),
  });
  onTestFinished(async () => {
    listener = () => {};
    await Promise.all([session.close(), settings.saved(), workspace.close()]);
    fs.rmSync(folder, { recursive: true, force: true });
  });
  await session.connect({ kind: 'demo' });

  const bridge = {
    listen: (handler) => (listener = handler),
    async request(name, payload) {
      const result = await dispatch(windowCalls, handlers, name, structuredClone(payload));
      return new Promise((resolve) => setImmediate(resolve, structuredClone(result)));
    },
  };
  return { bridge, folder };
}
