import { app, clipboard } from 'electron';
import type { Handlers } from '@shared/contract/table';
import { forwardedCalls, type WindowCalls } from '@shared/contract/window';
import { hostId } from '@shared/model/host';
import { aboutText } from './about';
import { exportSnapshot, saveText } from './file-actions';
import type { FileDialogs } from './file-dialogs';
import type { HostSession } from './host-session';
import type { MapFiles } from './map-files';
import type { Opener } from './opener';
import type { SettingsFile } from './settings-file';

export interface Services {
  dialogs: FileDialogs;
  session: HostSession;
  settings: SettingsFile;
  maps: MapFiles;
  opener: Opener;
  /** Runs each time the page has loaded. */
  pageStarted(): void;
}

const REMEMBERED_BOARDS = 8;

function forwardTo(session: HostSession): Handlers<typeof forwardedCalls> {
  const names = Object.keys(forwardedCalls) as (keyof typeof forwardedCalls)[];
  const entries = names.map((name) => [name, (payload: never) => session.call(name, payload)]);
  return Object.fromEntries(entries) as Handlers<typeof forwardedCalls>;
}

export function createHandlers(services: Services): Handlers<WindowCalls> {
  const { dialogs, session, settings, maps, opener } = services;
  const currentHost = (): string => hostId(session.state.host);
  return {
    ...forwardTo(session),
    start() {
      services.pageStarted();
      return { settings: settings.current, host: session.state };
    },
    async connect({ host }) {
      await session.connect(host);
      if (host.kind !== 'ssh' || session.state.status !== 'ready') return;
      const others = settings.current.sshTargets.filter((target) => target !== host.target);
      settings.update({ sshTargets: [host.target, ...others].slice(0, REMEMBERED_BOARDS) });
    },
    rescan: () => session.rescan(),
    configureChip: (request) =>
      session.configureChip(currentHost(), request.chip, request.settings),
    async setAddedChips({ added }) {
      const id = currentHost();
      const inventory = await session.call('configure', { chips: {}, added });
      settings.updateHost(id, { addedChips: added });
      return inventory;
    },
    savePreferences: (changes) => settings.update(changes),
    exportSnapshot: (request) => exportSnapshot(dialogs, session, request),
    async chooseMap() {
      const [file] = await dialogs.chooseFiles('maps');
      return file === undefined ? null : opener.readAsMap(file, true);
    },
    assignMap({ chip, map }) {
      const chosen = map === 'previewed' ? opener.previewedMap : undefined;
      return maps.choose(chip, { path: chosen?.path }, chosen?.map);
    },
    saveMapEdits: ({ chip, edits }) => maps.choose(chip, { edits }),
    saveWatches: ({ watches }) => settings.updateHost(currentHost(), { watches }),
    saveText: (request) => saveText(dialogs, request),
    chooseFiles: async () => opener.openFiles(await dialogs.chooseFiles('values')),
    // Newer versions of Electron read the clipboard asynchronously.
    paste: async () => opener.paste(await Promise.resolve(clipboard.readText())),
    readAgain: ({ path, answers }) => opener.read(path, answers),
    readAsMap: ({ path }) => opener.readAsMap(path),
    copyText: ({ text }) => clipboard.writeText(text),
    about: aboutText,
    quit: () => app.quit(),
  };
}
