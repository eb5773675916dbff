import { useMemo, useRef, useState, type ReactNode } from 'react';
import { checkPipeline } from '@shared/analysis/pipeline/check';
import { isLeftClosed } from '@shared/model/pipeline/left-closed';
import { CommandButton } from '../../platform/CommandButton';
import { call } from '../../platform/ipc';
import { useShownNode } from '../../state/capture-nodes';
import { currentHostId, useHost } from '../../state/host';
import { NodeChoice } from '../../state/NodeChoice';
import { useFiles } from '../../state/open-files';
import { useStream } from '../../state/stream';
import { useWrites } from '../../state/write-log';
import { FailureNote } from '../../ui/FailureNote';
import { ReadAgain } from '../../ui/ReadAgain';
import { useAnswer } from '../../ui/use-answer';
import { PipelineChain } from './PipelineChain';

export function LivePipeline(): ReactNode {
  const node = useShownNode();
  const isReady = useHost(({ status }) => status === 'ready');
  const isStarting = useStream((state) => state.isStarting);
  const isRunning = useStream(({ running }) => running !== undefined);
  const writes = useWrites(({ entries }) => entries.length);
  const [round, setRound] = useState(0);
  // Each open of such a node can reset its receiver, so one click allows one reading.
  const opensOnce = useRef(false);
  function readAgain(opens: boolean): void {
    opensOnce.current = opens;
    setRound(round + 1);
  }
  const read = useMemo(
    () =>
      node === undefined || !isReady || isStarting
        ? undefined
        : () => {
            const opens = opensOnce.current;
            opensOnce.current = false;
            return call('readPipeline', { nodes: [node], opens });
          },
    // eslint-disable-next-line react-hooks/exhaustive-deps -- re-read on refresh or write
    [node, isReady, isStarting, round, writes],
  );
  const answer = useAnswer(`${currentHostId()} ${node ?? ''}`, read);
  return (
    <>
      <div className="side-tools">
        <NodeChoice />
        <CommandButton command="setUpFormats" className="small">
          Formats…
        </CommandButton>
        <span className="spacer" />
        <ReadAgain takenAt={answer?.takenAt} onClick={() => readAgain(false)} />
      </div>
      {node === undefined && <p className="hint">No node here can capture video.</p>}
      {isRunning && answer?.ok && checkPipeline(answer.value, node).hasMismatch && (
        <p className="caution">
          Formats cannot be changed while streaming. Stop the stream before you fix one.
        </p>
      )}
      {answer?.ok && isLeftClosed(answer.value, node) && (
        <div className="side-tools">
          <button className="small" onClick={() => readAgain(true)}>
            Open {node} once, to read its format
          </button>
        </div>
      )}
      {answer?.ok && <PipelineChain pipeline={answer.value} node={node} isLive />}
      {answer?.ok === false && <FailureNote failure={answer.failure} />}
    </>
  );
}

export function SavedPipeline({ path }: { path: string }): ReactNode {
  const file = useFiles((state) => state.files.find((candidate) => candidate.path === path));
  const pipeline = file?.snapshot.pipeline;
  if (!pipeline) return null;
  return (
    <section className="registers" aria-label="Saved pipeline">
      <header className="pane-header">
        <h1>Pipeline</h1>
        <span className="muted subtitle">
          {pipeline.model} in {file.name}
        </span>
        {file.snapshot.source.simulated && <span className="badge">Simulated</span>}
      </header>
      <PipelineChain pipeline={pipeline} />
    </section>
  );
}
