import { app, clipboard } from 'electron';
import { refusal } from '@shared/base/failure';
import { ownChips } from '@shared/chips/library';
import type { Handlers } from '@shared/contract/table';
import { forwardedCalls, type WindowCalls } from '@shared/contract/window';
import { withWrite } from '@shared/formats/settings/saved-writes';
import { encodeSnapshot } from '@shared/formats/snapshot/write';
import { boardName, hostId, isBoard, type BoardHost } from '@shared/model/host';
import { aboutText } from './about';
import type { ChipFolder } from './chip-folder';
import type { CommandConsent } from './command-consent';
import { exportSnapshot, paste, saveFile } from './file-actions';
import type { FileDialogs } from './file-dialogs';
import type { HostSession } from './host-session';
import type { JudgeCommand } from './judge-command';
import type { MapFiles } from './map-files';
import type { MenuBar } from './menu';
import type { Opener } from './opener';
import { noteRecentFile } from './recent-files';
import type { SettingsFile } from './settings-file';
import type { Workspace } from './workspace';

export interface Services {
  dialogs: FileDialogs;
  consent: CommandConsent;
  judge: JudgeCommand;
  session: HostSession;
  settings: SettingsFile;
  maps: MapFiles;
  chips: ChipFolder;
  opener: Opener;
  workspace: Workspace;
  menu: MenuBar;
  /** Runs each time the page has loaded. */
  pageStarted(): void;
}

const REMEMBERED_BOARDS = 8;

function rememberBoard(settings: SettingsFile, host: BoardHost): void {
  const list = host.kind === 'ssh' ? 'sshTargets' : 'connectCommands';
  const others = settings.current[list].filter((each) => each !== boardName(host));
  settings.update({ [list]: [boardName(host), ...others].slice(0, REMEMBERED_BOARDS) });
}

function forwardTo(session: HostSession): Handlers<typeof forwardedCalls> {
  const names = Object.keys(forwardedCalls) as (keyof typeof forwardedCalls)[];
  const entries = names.map((name) => [name, (payload: never) => session.call(name, payload)]);
  return Object.fromEntries(entries) as Handlers<typeof forwardedCalls>;
}

export function createHandlers(services: Services): Handlers<WindowCalls> {
  const { dialogs, consent, session, settings, workspace, maps, chips, opener, menu } = services;
  const currentHost = (): string => hostId(session.state.host);
  return {
    ...forwardTo(session),
    start() {
      services.pageStarted();
      const { desk: windowState, writes = [], keptEdits = [] } = workspace.saved;
      return {
        settings: settings.current,
        host: session.state,
        windowState,
        writes,
        keptEdits,
        bisect: workspace.saved.bisect,
        ownChips: ownChips(),
      };
    },
    saveWindowState({ windowState }) {
      for (const { origin } of windowState.files) opener.keep(origin);
      workspace.update({ desk: windowState });
    },
    saveWrite: ({ write }) =>
      workspace.update({ writes: withWrite(workspace.saved.writes ?? [], write) }),
    forgetWrites: () => workspace.update({ writes: undefined }),
    saveKeptEdits: ({ edits }) => workspace.update({ keptEdits: edits }),
    saveBisect: ({ bisect }) => workspace.update({ bisect }),
    allowJudge: ({ command }) => services.judge.allow(command),
    runJudge: ({ command }) => services.judge.run(command),
    stopJudge: () => services.judge.stop(),
    showCommands: (states) => menu.showStates(states),
    async connect({ host }) {
      if (host.kind === 'command' && !(await consent.allows(host.command))) return;
      await session.connect(host);
      if (isBoard(host) && session.state.status === 'ready') rememberBoard(settings, host);
    },
    answer: ({ id, text }) => session.questions.answer(id, text ?? undefined),
    rescan: () => session.rescan(),
    async configureChip(request) {
      const earlier = settings.ofHost(currentHost()).chips[request.chip]?.chip;
      await session.configureChip(currentHost(), request.chip, request.settings);
      if (request.settings.chip !== earlier) await maps.followEntry(request.chip);
    },
    async setAddedChips({ added }) {
      const id = currentHost();
      const inventory = await session.call('configure', { chips: {}, added });
      settings.updateHost(id, { addedChips: added });
      return inventory;
    },
    savePreferences: (changes) => settings.update(changes),
    async exportSnapshot(request) {
      const saved = await exportSnapshot({ dialogs, session, maps }, request);
      if (saved) noteRecentFile(settings, saved.path);
      return saved;
    },
    async takeBaseline(request) {
      const taken = await session.call('snapshot', request);
      // Use this machine's clock, not the board's, since `takenAt` is compared with read times.
      const snapshot = { ...taken, takenAt: new Date().toISOString() };
      const origin = workspace.newFile('baseline.json');
      workspace.keep(origin, Buffer.concat(encodeSnapshot(snapshot)));
      opener.allow(origin);
      return { snapshot, origin };
    },
    async chooseMap() {
      const [file] = await dialogs.chooseFiles('maps');
      if (file === undefined) return null;
      opener.allow(file);
      return opener.readAsMap(file);
    },
    async chooseDriver() {
      const paths = await dialogs.chooseFiles('drivers');
      for (const file of paths) opener.allow(file);
      return paths;
    },
    learnChip: ({ paths, answers }) => chips.learn(opener.checkGiven(paths), answers),
    saveLearntChip: ({ shown }) => chips.savePreviewed(shown),
    openEach: ({ paths }) => opener.openEach(opener.checkGiven(paths)),
    assignMap({ chip, map }) {
      const chosen = map === 'previewed' ? opener.previewedMap : undefined;
      return maps.choose(chip, { path: chosen?.path, table: chosen?.table }, chosen?.map);
    },
    saveMapEdits: ({ chip, edits }) => maps.choose(chip, { edits }),
    saveWatches: (changes) => settings.updateHost(currentHost(), changes),
    saveTimingFormulas({ chip, formulas }) {
      const { timingFormulas } = settings.ofHost(currentHost());
      settings.updateHost(currentHost(), {
        timingFormulas: { ...timingFormulas, [chip]: formulas },
      });
    },
    saveFile: (request) => saveFile(dialogs, request),
    async chooseRawFile() {
      for (const file of await dialogs.chooseFiles('frames')) await opener.openRaw(file);
    },
    chooseFiles: async () => opener.openFiles(await dialogs.chooseFiles('values')),
    openRecent({ path }) {
      if (!settings.current.recentFiles.includes(path)) throw refusal('That file was never opened');
      return opener.openFiles([path]);
    },
    paste: ({ onCell }) => paste(opener, onCell),
    openText: ({ text, name }) => opener.paste(text, name),
    readAgain: ({ path, answers }) => opener.read(path, answers),
    reopen: ({ path, answers }) => opener.reopen(path, answers),
    readAsMap: ({ path, table }) => opener.readAsMap(path, table),
    copyText: ({ text }) => clipboard.writeText(text),
    about: aboutText,
    quit: () => app.quit(),
  };
}
