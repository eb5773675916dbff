import './timing.css';
import { Sigma } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { compareTiming } from '@shared/analysis/timing/compare';
import { recipesFor } from '@shared/analysis/timing/programmed';
import { refusal, type Failure } from '@shared/base/failure';
import { readTiming, type TimingReading } from '@shared/contract/read-timing';
import type { RegisterMap } from '@shared/model/map/map';
import { nodesOfChip } from '@shared/model/picture/pick-node';
import { TIMING_FIGURES, TIMING_FORMULAS } from '@shared/model/timing';
import { CommandButton } from '../../platform/CommandButton';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { perform } from '../../platform/notices';
import { captureNodes, useCaptureNodes } from '../../state/capture-nodes';
import { chipSource } from '../../state/current-source';
import { useHost } from '../../state/host';
import { openDialog } from '../../state/navigation';
import type { LiveSource } from '../../state/source';
import { useStreamStats, useStream } from '../../state/stream';
import { useWrites } from '../../state/write-log';
import { FailureNote } from '../../ui/FailureNote';
import { ReadAgain } from '../../ui/ReadAgain';
import { useAnswer } from '../../ui/use-answer';
import { ownFormulas } from './formulas';
import { TimingTable } from './TimingTable';

interface TimingProps {
  source: LiveSource;
  fixOf: (failure: Failure) => ReactNode;
}

function read(key: string, map: RegisterMap): Promise<TimingReading> {
  const { chip } = chipSource(key)!;
  return readTiming(call, crypto.randomUUID(), chip, recipesFor(chip, map, ownFormulas(chip)));
}

async function observe(nodes: string[]): Promise<number> {
  for (const node of nodes) {
    const fps = await runJob('Measuring', (job) => call('observeFrameRate', { job, node }));
    if (fps !== null) return fps;
  }
  throw refusal('No other program is streaming from this chip');
}

interface FiguresProps extends TimingProps {
  reading: TimingReading & { observedFps?: number };
  onObserved: (fps: number) => void;
}

function Figures({ source, fixOf, reading, onObserved }: FiguresProps): ReactNode {
  useCaptureNodes();
  const nodes = nodesOfChip(captureNodes(), source.chip.key).map(({ node }) => node);
  const isStreaming = useStream(({ running }) => nodes.includes(running?.node ?? ''));
  const streamed = useStreamStats(({ pace }) => pace?.fps);
  const { declared, programmed, failures, observedFps } = reading;
  const { rows, disagreements, premature, agreement, notes } = compareTiming(
    declared,
    programmed,
    isStreaming ? streamed : observedFps,
  );
  const faults = disagreements.filter((each) => !premature.includes(each));
  // A sensor that has not streamed is asleep, or has zeros for which a formula has no result.
  const asleep = failures.find(({ fix }) => fix === 'keepPowered');
  const expected =
    isStreaming || observedFps !== undefined
      ? []
      : failures.filter((failure) => failure === asleep || failure.fix === 'startStream');
  const remarks = [...premature.map(({ text }) => text), ...expected.map(({ cause }) => cause)];
  const own = TIMING_FIGURES.filter((figure) => ownFormulas(source.chip)[figure]).map(
    (figure) => TIMING_FORMULAS[figure],
  );
  return (
    <div className="scrolling timing" role="group" aria-label="Figures" tabIndex={0}>
      {faults.map(({ text }) => (
        <FailureNote key={text} failure={{ cause: text }} />
      ))}
      {failures
        .filter((failure) => !expected.includes(failure))
        .map((failure) => (
          <FailureNote key={failure.cause} failure={failure}>
            {fixOf(failure)}
          </FailureNote>
        ))}
      {remarks.length > 0 && (
        <div className="not-streaming" role="note">
          <p>
            No stream is known to run, and most drivers program a sensor only when it starts. Until
            then, these are no faults:
          </p>
          <ul>
            {remarks.map((remark) => (
              <li key={remark}>{remark}.</li>
            ))}
          </ul>
          {asleep && expected.includes(asleep) && fixOf(asleep)}
        </div>
      )}
      <TimingTable
        rows={rows.map((row) => ({
          ...row,
          disagrees: faults.some(({ figure }) => figure === row.figure),
        }))}
      />
      {agreement && <p className="hint">{agreement}.</p>}
      {own.length > 0 && <p className="hint">From your formulas: {own.join('; ')}.</p>}
      {notes.map((note) => (
        <p key={note} className="hint">
          {note}.
        </p>
      ))}
      {Object.keys(programmed).length === 0 && (
        <p className="hint">
          The library has no formulas for this chip. Give yours under Formulas.
        </p>
      )}
      {!isStreaming && nodes.length > 0 && (
        <div className="actions hint">
          To measure the rate:
          <CommandButton command="toggleStream" className="small">
            Stream
          </CommandButton>
          <button
            className="small"
            onClick={() => perform(async () => onObserved(await observe(nodes)))}
          >
            Watch another program's stream
          </button>
        </div>
      )}
    </div>
  );
}

/**
 * Compares the sensor timing that the driver reports with that computed from the registers. Reads
 * both when opened, after a write, and when the stream, power, register map or formulas change.
 */
export function TimingPanel({ source, fixOf }: TimingProps): ReactNode {
  const { chip, map } = source;
  const isReady = useHost(({ status }) => status === 'ready');
  const running = useStream((state) => state.running);
  const writes = useWrites(
    ({ entries }) => entries.filter(({ target }) => target === chip.name).length,
  );
  const circumstances = JSON.stringify([
    chip.key,
    ownFormulas(chip),
    chip.power?.status,
    writes,
    !running,
  ]);
  // Calling `ask` stores a new object, which makes the panel read the timing again. A measured
  // `fps` is shown only while `circumstances` (chip, formulas, power, writes, stream) is unchanged.
  const [asked, ask] = useState<{ fps?: number; circumstances?: string }>({});
  const reader = useMemo(() => {
    const observedFps = asked.circumstances === circumstances ? asked.fps : undefined;
    return isReady ? async () => ({ ...(await read(chip.key, map)), observedFps }) : undefined;
  }, [isReady, chip.key, map, circumstances, asked]);
  const answer = useAnswer(source.id, reader);
  return (
    <>
      <div className="side-tools">
        <button className="small" onClick={() => openDialog('timingFormulas')}>
          <Sigma /> Formulas…
        </button>
        <span className="spacer" />
        <ReadAgain takenAt={answer?.takenAt} onClick={() => ask({})} />
      </div>
      {answer?.ok && (
        <Figures
          onObserved={(fps) => ask({ fps, circumstances })}
          source={source}
          fixOf={fixOf}
          reading={answer.value}
        />
      )}
      {answer?.ok === false && <FailureNote failure={answer.failure} />}
    </>
  );
}
