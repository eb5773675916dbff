import { receiveSamples } from '../features/live/samples';
import { receiveMapPreview } from '../features/maps/preview';
import { followWatchSettings, receiveWatched } from '../features/watch/sampling';
import { call, listen } from '../platform/ipc';
import { showProgress } from '../platform/jobs';
import { reportFailure } from '../platform/notices';
import { installActions, runCommand } from '../platform/run-command';
import { useSettings } from '../platform/settings';
import { receiveMap } from '../state/maps';
import { receiveFile, useFiles } from '../state/open-files';
import { ACTIONS } from './commands';
import { applyHostState } from './follow-host';
import { handleShortcut } from './shortcuts';

function acceptDrops(): void {
  window.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    useFiles.setState({ dragging: true });
  });
  window.addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) useFiles.setState({ dragging: false });
  });
  window.addEventListener('drop', (event) => {
    useFiles.setState({ dragging: false });
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    window.regscope.openDropped([...event.dataTransfer.files]);
  });
}

/** Connects the stores to the main process, the keyboard and the desktop. */
export async function start(): Promise<void> {
  installActions(ACTIONS);
  listen({
    host: applyHostState,
    settings: (settings) => useSettings.setState(settings),
    samples: receiveSamples,
    watched: receiveWatched,
    map: receiveMap,
    progress: showProgress,
    file: receiveFile,
    mapPreview: receiveMapPreview,
    failure: reportFailure,
    command: runCommand,
  });
  window.addEventListener('keydown', handleShortcut);
  acceptDrops();
  const { settings, host } = await call('start', {});
  useSettings.setState(settings);
  applyHostState(host);
  useSettings.subscribe(followWatchSettings);
}
