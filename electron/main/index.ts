import path from 'node:path';
import { app, Menu, nativeTheme } from 'electron';
import { attemptAsync, type Failure } from '@shared/base/failure';
import type { Settings } from '@shared/formats/settings/settings';
import { hostId } from '@shared/model/host';
import { chipFolder } from '../files/chip-folder';
import { ChipFolder } from './chip-folder';
import { CommandConsent } from './command-consent';
import { JudgeCommand } from './judge-command';
import { FileDialogs } from './file-dialogs';
import { chooseFirstHost } from './first-host';
import { createHandlers } from './handlers';
import { HostSession } from './host-session';
import { answerPage, emit } from './ipc';
import { parseLaunchOptions, type LaunchOptions } from './launch-options';
import { MapFiles } from './map-files';
import { MenuBar } from './menu';
import { Opener } from './opener';
import { confinePage } from './page';
import { revivePage } from './page-revival';
import { tidyUpBeforeQuitting } from './quit';
import { SettingsFile } from './settings-file';
import { createWindow } from './window';
import { Workspace } from './workspace';

async function launch(options: LaunchOptions, workspace: Workspace): Promise<void> {
  const settings = new SettingsFile(path.join(app.getPath('userData'), 'settings.json'));
  /** Errors queued until the page has loaded and can show them. */
  let earlyFailures: Failure[] | undefined = [settings, workspace].flatMap(
    (each) => each.loadFailure ?? [],
  );
  settings.onFailure = workspace.onFailure = (failure) => {
    if (earlyFailures) earlyFailures.push(failure);
    else emit('failure', failure);
  };
  const knownHosts = [options.host, workspace.saved.host];
  // Start the engine in parallel with Chromium. The renderer asks for the host's state once loaded.
  const chips = new ChipFolder(chipFolder(), emit);
  const session = new HostSession(emit, settings, options.device, chips.settled);
  session.onHost = (host) =>
    workspace.update({ host: host.kind === 'demo' && host.standsIn ? undefined : host });
  void chooseFirstHost(session, options, workspace.saved.host);

  await Promise.all([app.whenReady(), chips.settled]);
  nativeTheme.themeSource = settings.current.theme;
  const opener = new Opener(emit, settings, workspace);
  const maps = new MapFiles(settings, session, emit);
  chips.follow(() => maps.followLibrary());
  const menu = new MenuBar(
    (command) => emit('command', command),
    (file) => void opener.openFiles([file]),
  );
  // Build the menu before the window, or the window would be laid out a second time.
  menu.showRecentFiles(settings.current.recentFiles);
  const window = createWindow(settings);

  function showSettings(current: Settings): void {
    nativeTheme.themeSource = current.theme;
    menu.showRecentFiles(current.recentFiles);
    emit('settings', current);
  }
  settings.onChange = showSettings;
  settings.followOtherWindows(
    () => hostId(session.state.host),
    () => void maps.catchUp(),
  );

  function pageStarted(): void {
    if (earlyFailures) {
      for (const failure of earlyFailures) emit('failure', failure);
      if (options.piped !== undefined) void opener.pasteFile(options.piped);
      void opener.openFiles(options.files);
    }
    earlyFailures = undefined;
    chips.reportFailures();
    void maps.start();
  }

  const dialogs = new FileDialogs(window, settings);
  const consent = new CommandConsent(window, settings, knownHosts);
  const services = {
    dialogs,
    consent,
    judge: new JudgeCommand(window),
    session,
    settings,
    workspace,
    maps,
    chips,
    opener,
    menu,
    pageStarted,
  };
  answerPage(window, createHandlers(services), (paths) => void opener.openFiles(paths));
  // When the page reloads or dies, stop its polling and streams and switch writes off.
  const resetEngine = (): void => void attemptAsync(() => session.call('reset', {}));
  window.webContents.on('did-navigate', resetEngine);
  revivePage(window, resetEngine);
  tidyUpBeforeQuitting({
    save: () => Promise.all([settings.saved(), workspace.close()]),
    undoChanges: () => session.undoChanges(),
    close: () => session.close(),
  });
}

async function main(): Promise<void> {
  app.setName('Regscope');
  app.setPath('userData', path.join(app.getPath('appData'), 'regscope'));
  // Electron would build a menu of its own, only to have it replaced.
  Menu.setApplicationMenu(null);
  confinePage(path.join(__dirname, 'renderer'));
  const options = parseLaunchOptions(process.argv, __filename);
  const workspace = await Workspace.open(
    path.join(app.getPath('userData'), 'workspaces'),
    options.host,
  );
  await launch(options, workspace);
}

void main();
