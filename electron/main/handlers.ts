import path from 'node:path';
import { app, clipboard, type BrowserWindow } from 'electron';
import type { Handlers } from '@shared/contract/table';
import { forwardedCalls, type WindowCalls } from '@shared/contract/window';
import { hostId } from '@shared/host';
import { readMap } from '@shared/maps/formats/read-map';
import type { RegisterMap } from '@shared/maps/map';
import { readTextFile } from '../files/read-file';
import { chooseFiles, exportSnapshot, openFiles, saveText } from './file-actions';
import type { HostSession } from './host-session';
import type { Emit } from './ipc';
import type { MapFiles } from './map-files';
import type { SettingsFile } from './settings-file';

export interface Services {
  window: BrowserWindow;
  session: HostSession;
  settings: SettingsFile;
  maps: MapFiles;
  emit: Emit;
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
  const { window, session, settings, maps, emit } = services;
  const currentHost = (): string => hostId(session.state.host);
  let previewed: { path: string; map: RegisterMap } | undefined;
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
    exportSnapshot: (request) => exportSnapshot(window, session, request),
    async chooseMap() {
      const [file] = await chooseFiles(window, 'maps');
      if (file === undefined) return null;
      const imported = await readTextFile(file, readMap);
      previewed = { path: file, map: imported.map };
      return { ...imported, name: path.basename(file) };
    },
    assignMap({ chip, map }) {
      const chosen = map === 'previewed' ? previewed : undefined;
      return maps.choose(chip, { path: chosen?.path }, chosen?.map);
    },
    saveMapEdits: ({ chip, edits }) => maps.choose(chip, { edits }),
    saveWatches: ({ watches }) => settings.updateHost(currentHost(), { watches }),
    saveText: (request) => saveText(window, request),
    chooseFiles: async () => openFiles(await chooseFiles(window, 'values'), emit),
    copyText: ({ text }) => clipboard.writeText(text),
    quit: () => app.quit(),
  };
}
