import { receiveFile, useFiles } from '../files/store';
import { applyHostState } from '../host/apply-state';
import { receiveSamples } from '../live/samples';
import { receiveMapPreview } from '../maps/actions';
import { receiveMap } from '../maps/store';
import { followWatchSettings, receiveWatched } from '../watch/sampling';
import { call, listen } from './api';
import { handleShortcut, runCommand } from './commands';
import { showProgress } from './jobs';
import { reportFailure } from './notices';
import { useSettings } from './settings';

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
