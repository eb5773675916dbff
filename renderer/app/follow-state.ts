import { useCompare } from '../features/compare/store';
import { useControls } from '../features/controls/store';
import { useMapPreview } from '../features/maps/preview';
import { usePicture } from '../features/picture/store';
import { useRun } from '../features/sequence/run';
import { useWatch } from '../features/watch/store';
import { useTimeline } from '../features/watch/timeline';
import { dismissNotices } from '../platform/notices';
import { reviewCommands } from '../platform/run-command';
import { useSettings } from '../platform/settings';
import { useHost } from '../state/host';
import { useMaps } from '../state/maps';
import { useNarrowings } from '../state/narrowing';
import { useNavigation } from '../state/navigation';
import { useFiles } from '../state/open-files';
import { useLive } from '../state/polling';
import { useSelections } from '../state/selection';
import { useReadWhileAsleep } from '../state/sleep';
import { useStream } from '../state/stream';
import { useTrace } from '../state/trace';
import { useViews } from '../state/view';
import { useWrites } from '../state/write-log';
import { saveDesk } from './desk';

/** Every store that a command's state, a notice's truth or the saved desk depends on. */
const STORES: { subscribe: (listener: () => void) => unknown }[] = [
  useCompare,
  useControls,
  useFiles,
  useHost,
  useLive,
  useMapPreview,
  useMaps,
  useNarrowings,
  useNavigation,
  usePicture,
  useReadWhileAsleep,
  useRun,
  useSelections,
  useSettings,
  useStream,
  useTimeline,
  useTrace,
  useViews,
  useWatch,
  useWrites,
];

let isDue = false;

function review(): void {
  isDue = false;
  reviewCommands();
  dismissNotices(({ holds }) => holds?.() === false);
  saveDesk();
}

/** Keeps menus, notices and the saved desk true, once for each burst of changes. */
export function followState(): void {
  for (const store of STORES) {
    store.subscribe(() => {
      if (!isDue) queueMicrotask(review);
      isDue = true;
    });
  }
  // A refusal was about what was on screen then, and so is the button that cures it.
  useNavigation.subscribe(({ place }, before) => {
    if (place !== before.place)
      dismissNotices(({ failure }) => !!(failure?.refused ?? failure?.fix));
  });
  review();
}
