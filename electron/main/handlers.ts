import { app, clipboard, type BrowserWindow } from 'electron';
import type { Handlers } from '@shared/contract/table';
import { forwardedCalls, type WindowCalls } from '@shared/contract/window';
import { hostId } from '@shared/host';
import { chooseFiles, exportSnapshot, openFiles } from './file-actions';
import type { HostSession } from './host-session';
import type { Emit } from './ipc';
import type { SettingsFile } from './settings-file';

export interface Services {
  window: BrowserWindow;
  session: HostSession;
  settings: SettingsFile;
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
  const { window, session, settings, emit } = services;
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
    async configureChip({ chip, settings: chipSettings }) {
      const id = hostId(session.state.host);
      await session.call('configure', { chips: { [chip]: chipSettings } });
      settings.updateHost(id, { chips: { ...settings.ofHost(id).chips, [chip]: chipSettings } });
    },
    async setAddedChips({ added }) {
      const id = hostId(session.state.host);
      const inventory = await session.call('configure', { chips: {}, added });
      settings.updateHost(id, { addedChips: added });
      return inventory;
    },
    savePreferences: (changes) => settings.update(changes),
    exportSnapshot: (request) => exportSnapshot(window, session, request),
    chooseFiles: async () => openFiles(await chooseFiles(window), emit),
    copyText: ({ text }) => clipboard.writeText(text),
    quit: () => app.quit(),
  };
}
