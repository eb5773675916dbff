import path from 'node:path';
import { app } from 'electron';
import { attemptAsync } from '@shared/base/failure';
import { hostId } from '@shared/model/host';
import { FileDialogs } from './file-dialogs';
import { createHandlers } from './handlers';
import { HostSession } from './host-session';
import { answerPage, emitterFor } from './ipc';
import { parseLaunchOptions, type LaunchOptions } from './launch-options';
import { MapFiles } from './map-files';
import { installMenu } from './menu';
import { Opener } from './opener';
import { confinePage } from './page';
import { revivePage } from './page-revival';
import { tidyUpBeforeQuitting } from './quit';
import { SettingsFile } from './settings-file';
import { createWindow } from './window';

async function connectFirstHost(session: HostSession, { host }: LaunchOptions): Promise<void> {
  await session.connect(host ?? { kind: 'local' });
  const { state } = session;
  const nothingHere = state.host.kind === 'local' && state.inventory?.cards.length === 0;
  if (!host && nothingHere) await session.connect({ kind: 'demo' });
}

function launch(): void {
  const options = parseLaunchOptions(process.argv, __filename);
  const settings = new SettingsFile(path.join(app.getPath('userData'), 'settings.json'));
  const window = createWindow(settings);
  const emit = emitterFor(window);
  const session = new HostSession(emit, settings, options.device);
  const opener = new Opener(emit);
  const maps = new MapFiles(settings, session, emit);
  settings.onChange = (current) => emit('settings', current);
  settings.onFailure = (failure) => emit('failure', failure);
  settings.followOtherWindows(
    () => hostId(session.state.host),
    () => void maps.catchUp(),
  );

  let firstPage = true;
  function pageStarted(): void {
    if (firstPage) {
      if (settings.loadFailure) emit('failure', settings.loadFailure);
      void opener.openFiles(options.files);
    } else {
      void attemptAsync(() => session.call('reset', {}));
    }
    firstPage = false;
    void maps.start();
  }

  const dialogs = new FileDialogs(window, settings);
  const handlers = createHandlers({ dialogs, session, settings, maps, opener, pageStarted });
  answerPage(window, handlers, (paths) => void opener.openFiles(paths));
  installMenu((command) => emit('command', command));
  // Nobody is watching now, so nothing should be polled.
  revivePage(window, () => void attemptAsync(() => session.call('reset', {})));
  tidyUpBeforeQuitting(() => Promise.all([session.close(), settings.saved()]));
  void connectFirstHost(session, options);
}

app.setName('Regscope');
app.setPath('userData', path.join(app.getPath('appData'), 'regscope'));
confinePage(path.join(__dirname, 'renderer'));
void app.whenReady().then(launch);
