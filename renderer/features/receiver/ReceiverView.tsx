import './receiver.css';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { describeScope, listingsOf, receiverAsText } from '@shared/analysis/logs/receiver-text';
import { attemptAsync, type Failure } from '@shared/base/failure';
import type { CaptureNode } from '@shared/model/picture/frame';
import { likeliestNodes } from '@shared/model/picture/pick-node';
import type { ReceiverReport } from '@shared/model/receivers/receiver-report';
import { call } from '../../platform/ipc';
import { perform } from '../../platform/notices';
import { copyText } from '../../platform/output';
import { captureNodes, listCaptureNodes, useShownNode } from '../../state/capture-nodes';
import { FindingSection } from '../../state/FindingSection';
import { currentHostId, useHost } from '../../state/host';
import { goToPlace } from '../../state/navigation';
import { NodeSelect } from '../../state/NodeChoice';
import { useStream } from '../../state/stream';
import { FailureNote } from '../../ui/FailureNote';
import { ReadAgain } from '../../ui/ReadAgain';
import { useAnswer, type TimedResult } from '../../ui/use-answer';

interface Props {
  fixOf: (failure: Failure) => ReactNode;
}

function inspect(node: string, withStatus: boolean): Promise<ReceiverReport> {
  return call('inspectReceiver', { job: crypto.randomUUID(), node, withStatus });
}

async function showRegisters(key: string): Promise<void> {
  await call('addReceivers', {});
  goToPlace({ kind: 'chip', key });
}

function Report({ report, fixOf }: Props & { report: ReceiverReport }): ReactNode {
  const { devices, findings, statuses, unread } = report;
  return (
    <>
      <p className="muted">
        {devices.join(', ')}. {describeScope(report)}
      </p>
      {unread.map((failure) => (
        <FailureNote key={failure.cause} failure={failure}>
          {fixOf(failure)}
        </FailureNote>
      ))}
      {findings.map((finding) => (
        <FindingSection key={finding.name} finding={finding} />
      ))}
      {listingsOf(report).map(({ title, lines }) => (
        <section key={title} aria-label={title}>
          <h3>{title}</h3>
          <pre>{lines.join('\n')}</pre>
        </section>
      ))}
      {statuses?.every(({ lines }) => lines.length === 0) && unread.length === 0 && (
        <p className="muted">None of the drivers has a status to give.</p>
      )}
    </>
  );
}

/** Returns a card's capture nodes, the one to show, and a function that picks another. */
function useNodeOf(cardKey: string): [CaptureNode[], string | undefined, (node: string) => void] {
  const card = useHost(({ inventory }) => inventory?.cards.find(({ key }) => key === cardKey));
  const [picked, pick] = useState<string>();
  const ofPicture = useShownNode();
  const nodes = captureNodes().filter(({ node }) => card?.nodes.includes(node));
  const wanted = [picked, ofPicture].find((each) => nodes.some(({ node }) => node === each));
  return [nodes, wanted ?? likeliestNodes(nodes)[0]?.node, pick];
}

export function ReceiverView({ cardKey, fixOf }: Props & { cardKey: string }): ReactNode {
  const [nodes, node, pick] = useNodeOf(cardKey);
  const isReady = useHost(({ status }) => status === 'ready');
  const { isStarting, running, silence } = useStream();
  const [round, setRound] = useState(0);
  useEffect(() => void (isReady && listCaptureNodes()), [isReady]);
  const read = useMemo(
    () => (node === undefined || !isReady || isStarting ? undefined : () => inspect(node, false)),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- re-read on request, or as the stream changes
    [node, isReady, isStarting, running, silence, round],
  );
  const subject = `${currentHostId()} ${node ?? ''}`;
  const latest = useAnswer(subject, read);
  // Asking can clear a chip's error flags, so that answer stays until the user reads again.
  const [asked, setAsked] = useState<{ subject: string; answer: TimedResult<ReceiverReport> }>();
  async function askForStatus(): Promise<void> {
    const result = await attemptAsync(() => inspect(node!, true));
    setAsked({ subject, answer: { ...result, takenAt: Date.now() } });
  }
  function readAgain(): void {
    setAsked(undefined);
    setRound(round + 1);
  }
  const answer = asked?.subject === subject ? asked.answer : latest;
  const report = answer?.ok ? answer.value : undefined;
  return (
    <section className="registers" aria-label="Receiver">
      <header className="pane-header">
        <h1>Receiver</h1>
        {nodes.length > 1 ? (
          <NodeSelect nodes={nodes} shown={node} onChoose={pick} />
        ) : (
          <span className="muted subtitle">{node}</span>
        )}
        <span className="spacer" />
        <ReadAgain takenAt={answer?.takenAt} onClick={readAgain} />
      </header>
      <div className="receiver scrolling" tabIndex={0} data-stage>
        {node === undefined && <p className="muted">No node here can capture video.</p>}
        {answer?.ok === false && <FailureNote failure={answer.failure} />}

        {report && (
          <div className="actions">
            <button
              title="Sends VIDIOC_LOG_STATUS to each driver. That reads its registers, and can clear a chip's error flags."
              disabled={!read}
              onClick={() => perform(askForStatus)}
            >
              Ask the drivers for their status
            </button>
            {report.registerChips.map((key) => (
              <button
                key={key}
                title={`Adds ${key} to the list of chips. It is read only while Regscope keeps it powered.`}
                onClick={() => perform(() => showRegisters(key))}
              >
                {report.registerChips.length > 1 ? `Show ${key}` : 'Show its registers'}
              </button>
            ))}
            <button onClick={() => perform(() => copyText(receiverAsText(report), 'the findings'))}>
              Copy
            </button>
          </div>
        )}
        {report && <Report report={report} fixOf={fixOf} />}
      </div>
    </section>
  );
}
