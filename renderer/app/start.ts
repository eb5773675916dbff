import type { HostState } from '@shared/model/host';
import { followBisect } from '../features/bisect/store';
import { receiveLog } from '../features/host/logs';
import { receiveSourceFiles, useLearning } from '../features/learn/learning';
import { receiveSamples } from '../features/live/samples';
import { receiveMapPreview } from '../features/maps/preview';
import { receiveRawFile } from '../features/picture/files';
import { followStream } from '../features/picture/follow-stream';
import { followOutsideChanges } from '../features/sequence/outside-changes';
import { receiveTraced } from '../features/trace/receive';
import { followPins, receiveWatched } from '../features/watch/sampling';
import { followHistory } from '../features/writes/history';
import { followKeptEdits, receiveStreamStart } from '../features/writes/kept-edits';
import { call, listen } from '../platform/ipc';
import { showProgress } from '../platform/jobs';
import { reportFailure, reporting } from '../platform/notices';
import { installActions, runCommand } from '../platform/run-command';
import { useSettings } from '../platform/settings';
import { receiveMap, receiveOwnChips } from '../state/maps';
import { receiveFile, useFiles } from '../state/open-files';
import { receiveStreamed } from '../state/stream';
import { ACTIONS } from './commands';
import { restoreWindowState } from './window-state';
import { applyHostState } from './follow-host';
import { followState } from './follow-state';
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
    const row = (event.target as Element).closest<HTMLElement>('[data-chip]');
    const files = [...event.dataTransfer.files];
    useLearning.setState({
      dropped: { names: files.map(({ name }) => name), chip: row?.dataset.chip },
    });
    window.regscope.openDropped(files);
  });
}

/** Connects the stores to the main process, the keyboard and the desktop. */
export async function start(): Promise<void> {
  installActions(ACTIONS);
  // Defer host events until the saved window state is restored. Otherwise `applyHostState` could
  // navigate to a default place instead of the saved one.
  let early: HostState | undefined;
  let takeHost = (state: HostState): void => void (early = state);
  listen({
    host: (state) => takeHost(state),
    settings: (settings) => useSettings.setState(settings),
    samples: receiveSamples,
    watched: receiveWatched,
    traced: receiveTraced,
    streamed: receiveStreamed,
    streamStarted: receiveStreamStart,
    rawFile: receiveRawFile,
    log: receiveLog,
    map: receiveMap,
    progress: showProgress,
    file: receiveFile,
    mapPreview: receiveMapPreview,
    sourceFiles: (paths) => reporting(receiveSourceFiles(paths)),
    ownChips: receiveOwnChips,
    failure: (failure) => reportFailure(failure),
    command: runCommand,
  });
  window.addEventListener('keydown', handleShortcut);
  acceptDrops();
  const { settings, host, windowState, writes, keptEdits, bisect, ownChips } = await call(
    'start',
    {},
  );
  receiveOwnChips(ownChips);
  useSettings.setState(settings);
  if (windowState) restoreWindowState(windowState);
  takeHost = applyHostState;
  applyHostState(early ?? host);
  followHistory(writes, keptEdits);
  followKeptEdits();
  followBisect(bisect);
  followPins();
  followStream();
  followOutsideChanges();
  followState();
}
