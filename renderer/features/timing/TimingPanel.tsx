import './timing.css';
import { Sigma } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { compareTiming } from '@shared/analysis/timing/compare';
import { recipesFor } from '@shared/analysis/timing/programmed';
import { refusal, type Failure } from '@shared/base/failure';
import { readTiming, type TimingReading } from '@shared/contract/read-timing';
import { nodesOfChip } from '@shared/model/picture/pick-node';
import { CommandButton } from '../../platform/CommandButton';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { perform } from '../../platform/notices';
import { captureNodes, useCaptureNodes } from '../../state/capture-nodes';
import { chipSource } from '../../state/current-source';
import { useHost } from '../../state/host';
import { openDialog } from '../../state/navigation';
import type { LiveSource } from '../../state/source';
import { usePace, useStream } from '../../state/stream';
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

function read(key: string): Promise<TimingReading> {
  const { chip, map } = chipSource(key)!;
  return readTiming(call, crypto.randomUUID(), chip, recipesFor(chip, map, ownFormulas(chip)));
}

async function observe(nodes: string[]): Promise<number> {
  for (const node of nodes) {
    const fps = await runJob('Measuring', (job) => call('observeFrameRate', { job, node }));
    if (fps !== null) return fps;
  }
  throw refusal('No other program is streaming from this chip');
}

function Figures({ source, fixOf, reading }: TimingProps & { reading: TimingReading }): ReactNode {
  useCaptureNodes();
  const nodes = nodesOfChip(captureNodes(), source.chip.key).map(({ node }) => node);
  const isStreaming = useStream(({ running }) => nodes.includes(running?.node ?? ''));
  const streamed = usePace(({ pace }) => pace?.fps);
  const [observed, setObserved] = useState<number>();
  const { declared, programmed, failures } = reading;
  const { rows, disagreements, notes } = compareTiming(
    declared,
    programmed,
    isStreaming ? streamed : observed,
  );
  return (
    <div className="scrolling timing" role="group" aria-label="Figures" tabIndex={0}>
      {disagreements.map(({ text }) => (
        <FailureNote key={text} failure={{ cause: text }} />
      ))}
      <TimingTable rows={rows} />
      {disagreements.length === 0 && <p className="hint">No known figures disagree.</p>}
      {failures.map((failure) => (
        <FailureNote key={failure.cause} failure={failure}>
          {fixOf(failure)}
        </FailureNote>
      ))}
      {notes.map((note) => (
        <p key={note} className="hint">
          {note}.
        </p>
      ))}
      {Object.keys(programmed).length === 0 && (
        <p className="hint">The library has no formulas for this chip. Formulas takes yours.</p>
      )}
      {!isStreaming && nodes.length > 0 && (
        <div className="actions hint">
          To measure the rate:
          <CommandButton command="toggleStream" className="small">
            Stream
          </CommandButton>
          <button
            className="small"
            onClick={() => perform(async () => setObserved(await observe(nodes)))}
          >
            Watch another program's stream
          </button>
        </div>
      )}
    </div>
  );
}

/** It reads when it is opened, and again after whatever may have changed the figures. */
export function TimingPanel({ source, fixOf }: TimingProps): ReactNode {
  const { chip, map } = source;
  const isReady = useHost(({ status }) => status === 'ready');
  const running = useStream((state) => state.running);
  const writes = useWrites(({ entries }) => entries.length);
  const [round, setRound] = useState(0);
  const inputs = JSON.stringify([ownFormulas(chip), chip.power?.status, writes, round]);
  const reader = useMemo(
    () => (isReady ? () => read(chip.key) : undefined),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- each of the others is a reason to read again
    [isReady, chip.key, map, running, inputs],
  );
  const answer = useAnswer(source.id, reader);
  return (
    <>
      <div className="side-tools">
        <button className="small" onClick={() => openDialog('timingFormulas')}>
          <Sigma /> Formulas…
        </button>
        <span className="spacer" />
        <ReadAgain takenAt={answer?.takenAt} onClick={() => setRound(round + 1)} />
      </div>
      {answer?.ok && (
        <Figures key={answer.takenAt} source={source} fixOf={fixOf} reading={answer.value} />
      )}
      {answer?.ok === false && <FailureNote failure={answer.failure} />}
    </>
  );
}
