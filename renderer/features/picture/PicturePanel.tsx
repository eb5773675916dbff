import './picture.css';
import { Columns2, Ellipsis, Pin, Play, Snowflake, Square, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { grouped } from '@shared/base/text';
import { describeFormat, describeStorage } from '@shared/model/picture/frame';
import { describeDrops, noFrames } from '@shared/model/picture/frame-counter';
import { CommandButton, ToggleButton } from '../../platform/CommandButton';
import { CommandItem } from '../../platform/CommandItem';
import { ShellLine } from '../../platform/ShellLine';
import { useCaptureNodes } from '../../state/capture-nodes';
import { NodeChoice } from '../../state/NodeChoice';
import { isStreamOn, useStreamStats, useStream } from '../../state/stream';
import { FailureNote } from '../../ui/FailureNote';
import { Menu, MenuSeparator } from '../../ui/Menu';
import { FileFields, OverrideFields } from './FormatFields';
import { Frames } from './Frames';
import { Labels, PointedPixel } from './Labels';
import { Levels } from './Levels';
import { OtherSource } from './OtherSource';
import { useShown } from './shown-frame';
import { usePicture } from './store';

/** How long to wait for frames before reporting that none arrive. A sensor can be slow to start. */
const SECONDS_BEFORE_ADVICE = 3;
const ALL_DAMAGED: Failure = {
  cause: 'Every frame is damaged',
  cure: 'The sensor may send another size or format than the node expects, or the link has errors.',
};

function Tools(): ReactNode {
  const isOn = useStream(isStreamOn);
  return (
    <div className="side-tools">
      <CommandButton
        command="toggleStream"
        className="small"
        aria-label="Stream"
        aria-pressed={isOn}
      >
        {isOn ? <Square /> : <Play />} {isOn ? 'Stop' : 'Stream'}
      </CommandButton>
      <NodeChoice />
      <span className="spacer" />
      <ToggleButton command="freezePicture" className="small plain">
        <Snowflake />
      </ToggleButton>
      <ToggleButton command="beforeAndAfter" className="small plain">
        <Columns2 />
      </ToggleButton>
      <ToggleButton command="markClipping" className="small plain">
        <Sun />
      </ToggleButton>
      <Menu icon={<Ellipsis />} className="small plain" aria-label="More for the picture">
        <CommandItem command="setUpFormats" />
        <CommandItem command="sweep" />
        <MenuSeparator />
        <CommandItem command="toggleOverrides" />
        <CommandItem command="fourOrders" />
        <CommandItem command="automaticGain" />
        <CommandItem command="automaticBalance" />
        <MenuSeparator />
        <CommandItem command="savePng" />
        <CommandItem command="saveRaw" />
        <CommandItem command="openRaw" />
      </Menu>
    </div>
  );
}

function Problem({ fixOf }: { fixOf: (failure: Failure) => ReactNode }): ReactNode {
  const { running, failure: streamFailure, silence: knownSilence } = useStream();
  const seconds = useStreamStats(({ pace }) => pace?.stalledSeconds ?? 0);
  const isBroken = useStreamStats(({ pace }) => pace?.isBroken ?? false);
  const frameFailure = useShown(({ failure }) => failure);
  const nodesFailure = useCaptureNodes(({ listed }) =>
    listed?.ok === false ? listed.failure : undefined,
  );
  const silence =
    running && seconds >= SECONDS_BEFORE_ADVICE
      ? (knownSilence ?? noFrames(running.node, seconds))
      : undefined;
  const failure =
    streamFailure ?? silence ?? (isBroken ? ALL_DAMAGED : frameFailure) ?? nodesFailure;
  if (!failure) return null;
  // If the cure has several lines, the last is a shell command to run.
  const lines = failure.cure?.split('\n') ?? [];
  const mend = lines.length > 1 ? lines.pop() : undefined;
  const cure = lines.join(' ');
  return (
    <div className="picture-problem" role="group" aria-label="Problem" tabIndex={0}>
      <FailureNote failure={{ ...failure, cure }}>
        {mend && <ShellLine line={mend} />}
        {fixOf(failure)}
        {(mend !== undefined || failure.errno === 'EPIPE' || failure === ALL_DAMAGED) && (
          <CommandButton command="showPipeline" className="small">
            Show the pipeline
          </CommandButton>
        )}
      </FailureNote>
    </div>
  );
}

function StreamStatus(): ReactNode {
  const running = useStream((state) => state.running);
  const { fps, dropped, damaged } = useStreamStats((state) => state.pace) ?? {
    dropped: 0,
    damaged: 0,
  };
  if (!running) return null;
  return (
    <div className="side-status" role="group" aria-label="Frames">
      <ToggleButton command="pinInterval" className="small plain">
        <Pin />
      </ToggleButton>
      <span>
        {fps?.toFixed(2) ?? '–'} fps · {describeDrops(dropped)} · {grouped(damaged)} damaged ·{' '}
        {[describeFormat(running.format), describeStorage(running.format)]
          .filter(Boolean)
          .join(', ')}
      </span>
    </div>
  );
}

export function PicturePanel({ fixOf }: { fixOf: (failure: Failure) => ReactNode }): ReactNode {
  const { file, hasFrame, showsOverrides } = usePicture();
  const isRunning = useStream(({ running }) => running !== undefined);
  return (
    <>
      <Tools />
      {file && <FileFields file={file} />}
      {showsOverrides && <OverrideFields />}
      <OtherSource />
      <Problem fixOf={fixOf} />
      {hasFrame ? (
        <>
          <div className="picture-stage">
            <Frames />
            <Labels />
            <PointedPixel />
          </div>
          <Levels />
        </>
      ) : (
        <p className="hint scrolling">
          {isRunning
            ? 'Waiting for a frame that can be shown…'
            : 'Stream shows the picture in the format that the node has now. While it runs, no other program can stream from that node.'}
        </p>
      )}
      <StreamStatus />
    </>
  );
}
