import './tips.css';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../../platform/CommandButton';
import { call } from '../../platform/ipc';
import { notify, perform } from '../../platform/notices';
import { runCommand } from '../../platform/run-command';
import { useSettings } from '../../platform/settings';
import { chipSource } from '../../state/current-source';
import { goToRegister } from '../../state/go-to';
import { useHost } from '../../state/host';
import { valueAt } from '../../state/named-values';
import { currentPlace, goToPlace, showSideTab } from '../../state/navigation';
import { useFiles, type OpenFile } from '../../state/open-files';
import { showDetails } from '../../state/panes';
import { isPinned, togglePin } from '../../state/pins';
import { useLive } from '../../state/polling';
import type { LiveSource } from '../../state/source';
import { useStream } from '../../state/stream';
import { useTrace } from '../../state/trace';
import { allowWrites, useWrites } from '../../state/write-log';
import { focusRegion, nextFrame } from '../../ui/focus';

/** Registers of the demo sensor, given by address because the user may have renamed them. */
const EXPOSURE = 0x10n;
const BRIGHTNESS = 0x2fn;
const BROKEN_BOARD = 'Broken board';
const SNAPSHOTS = import.meta.glob<string>('../../../docs/how-to/broken-board.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

async function plotBrightness(source: LiveSource): Promise<void> {
  await goToRegister(source, BRIGHTNESS);
  const named = valueAt(source, BRIGHTNESS);
  if (!isPinned(source.chip, named)) await togglePin(source.chip, named);
  if (!useLive.getState().polling) runCommand('toggleLive');
}

async function changeExposure(source: LiveSource): Promise<void> {
  await goToRegister(source, EXPOSURE);
  await nextFrame();
  if (!useWrites.getState().allowed) {
    const goOn = (): Promise<void> => allowWrites(true).then(() => changeExposure(source));
    return notify('To change the exposure, writes must be on.', 'info', {
      lasting: true,
      holds: () => !useWrites.getState().allowed,
      action: { label: 'Switch writes on', run: goOn },
    });
  }
  showDetails('inspector');
  focusRegion('.inspector [role=spinbutton]');
  const { entries } = useWrites.getState();
  notify('Press PageUp, or click the arrows beside Decimal. Ctrl+Z takes it back.', 'info', {
    lasting: true,
    holds: () => useWrites.getState().entries === entries,
  });
}

async function markChanges(source: LiveSource): Promise<void> {
  await goToRegister(source, EXPOSURE);
  runCommand('setBaseline');
  if (!useLive.getState().polling) runCommand('toggleLive');
}

async function traceDriver(source: LiveSource): Promise<void> {
  await goToRegister(source, EXPOSURE);
  runCommand(useTrace.getState().isRunning ? 'showTrace' : 'toggleTrace');
}

async function seePicture(source: LiveSource): Promise<void> {
  await goToRegister(source, EXPOSURE);
  if (useStream.getState().running) showSideTab('picture');
  else runCommand('toggleStream');
}

/** Opens the snapshot of a board that gives no frames, and compares the demo's sensor with it. */
async function findFault(): Promise<void> {
  const opened = (): OpenFile | undefined =>
    useFiles.getState().files.find(({ name }) => name.startsWith(BROKEN_BOARD));
  if (!opened()) {
    await call('openText', { text: Object.values(SNAPSHOTS)[0]!, name: BROKEN_BOARD });
    await nextFrame();
  }
  goToPlace({ kind: 'file', path: opened()!.path, chipIndex: 0 });
  runCommand('compare');
  runCommand('runComparison');
  notify('This snapshot is of a board that gives no frames. Choose Find the cause.', 'info', {
    lasting: true,
    holds: () => currentPlace().kind === 'compare',
  });
}

const TIPS: [string, (source: LiveSource) => Promise<void>][] = [
  ['See the picture', seePicture],
  ['Plot the brightness', plotBrightness],
  ['Change the exposure', changeExposure],
  ['Mark what changes', markChanges],
  ['See what the driver does', traceDriver],
  ['Find why a board is broken', findFault],
];

export function DemoTips(): ReactNode {
  const wanted = useSettings((state) => state.tips);
  const key = useHost(({ host, seenChips }) =>
    host.kind === 'demo'
      ? [...seenChips.values()].find(({ profile }) => profile === 'demo-sensor')?.key
      : undefined,
  );
  if (!wanted || key === undefined) return null;
  return (
    <section className="tips" aria-label="Things to try">
      <h2>Things to try</h2>
      <CommandButton command="showTips" className="small plain" aria-label="Hide the things to try">
        <X />
      </CommandButton>
      {TIPS.map(([label, run], index) => (
        <button
          key={label}
          className="small plain tip"
          onClick={() => perform(() => run(chipSource(key)!))}
        >
          <span className="muted">{index + 1}.</span> {label}
        </button>
      ))}
    </section>
  );
}
