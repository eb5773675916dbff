import type { PictureFigure } from '@shared/formats/settings/settings';
import { call } from '../../platform/ipc';
import type { Action, Actions } from '../../platform/run-command';
import { closeSidePane, openDialog, showSideTab, useNavigation } from '../../state/navigation';
import { needsChip, needsHost } from '../../state/obstacles';
import { usePanes } from '../../state/panes';
import { picturePins, togglePicturePin } from '../../state/picture-figures';
import { isStreamOn, startStream, stopStream, useStream } from '../../state/stream';
import { checkWritesOn } from '../../state/write-log';
import { savePng, saveRaw } from './files';
import { toggleFreeze } from './follow-stream';
import { usePicture } from './store';

function needsStream(): string | undefined {
  return useStream.getState().running ? undefined : 'Stream the picture first';
}

function needsFrame(): string | undefined {
  return usePicture.getState().hasFrame ? undefined : 'There is no picture yet';
}

/** Shows or hides the side pane. Hiding it stops the stream, so that none runs unseen. */
function togglePane(): void {
  if (useNavigation.getState().sideTab === undefined) return showSideTab('picture');
  stopStream();
  closeSidePane();
}

function toggleLarge(): void {
  const isPictureLarge = !usePanes.getState().isPictureLarge;
  if (isPictureLarge) useNavigation.setState({ sideTab: 'picture' });
  usePanes.setState({ isPictureLarge });
}

async function toggleStream(): Promise<void> {
  if (isStreamOn()) return stopStream();
  if (useNavigation.getState().sideTab === undefined) showSideTab('picture');
  await startStream();
  if (useStream.getState().failure) showSideTab('picture');
}

function switching(
  flag: 'marksClipping' | 'hasAutomaticGain' | 'hasAutomaticBalance' | 'showsOverrides',
): Action {
  const checked = (): boolean => usePicture.getState()[flag];
  return { run: () => usePicture.setState({ [flag]: !checked() }), checked };
}

function layingOut(layout: 'beforeAndAfter' | 'fourOrders', obstacle: Action['obstacle']): Action {
  const checked = (): boolean => usePicture.getState().layout === layout;
  return {
    run: () => usePicture.setState({ layout: checked() ? 'single' : layout }),
    checked,
    obstacle: () => (checked() ? undefined : obstacle?.()),
  };
}

function pinning(figure: PictureFigure): Action {
  return { run: () => togglePicturePin(figure), checked: () => picturePins().includes(figure) };
}

export const PICTURE_ACTIONS = {
  togglePane: { run: togglePane, checked: () => useNavigation.getState().sideTab !== undefined },
  enlargePicture: { run: toggleLarge, checked: () => usePanes.getState().isPictureLarge },
  showPipeline: { run: () => showSideTab('pipeline') },
  showTiming: { run: () => showSideTab('timing') },
  toggleStream: { run: toggleStream, obstacle: needsHost, checked: isStreamOn },
  freezePicture: {
    run: toggleFreeze,
    obstacle: () => needsStream() ?? needsFrame(),
    checked: () => usePicture.getState().isFrozen,
  },
  sweep: {
    run: () => checkWritesOn() && openDialog('sweep'),
    obstacle: () => needsChip() ?? needsStream(),
  },
  beforeAndAfter: layingOut('beforeAndAfter', needsStream),
  fourOrders: layingOut('fourOrders', () =>
    usePicture.getState().isBayer ? undefined : 'The picture is not in a Bayer format',
  ),
  markClipping: switching('marksClipping'),
  automaticGain: switching('hasAutomaticGain'),
  automaticBalance: switching('hasAutomaticBalance'),
  toggleOverrides: switching('showsOverrides'),
  pinMean: pinning('mean'),
  pinInterval: pinning('interval'),
  savePng: { run: savePng, obstacle: needsFrame },
  saveRaw: { run: saveRaw, obstacle: () => needsStream() && needsFrame() },
  openRaw: { run: () => call('chooseRawFile', {}) },
} satisfies Actions;
