import { useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { sweepCsv, sweepTable } from '@shared/formats/sweep-csv';
import { describeNode } from '@shared/model/picture/frame';
import { runCommand } from '../../platform/run-command';
import { perform } from '../../platform/notices';
import { saveFile } from '../../platform/output';
import { Dialog } from '../../ui/Dialog';
import { PreviewTable } from '../../ui/PreviewTable';
import { useSweep } from './sweep';
import { SweepPlot } from './SweepPlot';

const PLOTS = ['Mean', 'Frame interval in ms'];

function close(): void {
  useSweep.setState({ done: undefined });
}

function sweepAgain(): void {
  // Close this dialog first, since commands do not run while a dialog is open.
  flushSync(close);
  runCommand('sweep');
}

export function SweepResultDialog(): ReactNode {
  const done = useSweep((state) => state.done);
  const [plot, setPlot] = useState(PLOTS[0]!);
  if (!done) return null;
  const { label, points, outcome, node, unlinkedChip } = done;
  const table = sweepTable(label, points);
  const { channels, headings, rows } = table;
  const curves =
    plot === PLOTS[0]
      ? channels.map((name): [string, (number | undefined)[]] => [
          name,
          points.map(({ means }) => means?.[name]),
        ])
      : [[plot, points.map(({ intervalMs }) => intervalMs)] as [string, (number | undefined)[]]];
  return (
    <Dialog className="wide sweep-result" title={`Response to ${label}`} onClose={close}>
      <div className="form">
        <p className={unlinkedChip ? 'caution' : 'muted'}>
          Measured on {describeNode(node)}
          {unlinkedChip && `, which ${unlinkedChip} is not linked to`}.
        </p>
        <div className="actions">
          <div className="segmented">
            {PLOTS.map((each) => (
              <button
                key={each}
                className="small"
                aria-pressed={each === plot}
                onClick={() => setPlot(each)}
              >
                {each}
              </button>
            ))}
          </div>
          <span className="spacer" />
          {plot === PLOTS[0] &&
            channels.map((name) => (
              <span key={name} className="swatch" data-channel={name}>
                {name}
              </span>
            ))}
        </div>
        <SweepPlot
          title={`${plot} by ${label}`}
          xs={points.map(({ asked, taken = asked }) => Number(taken))}
          curves={curves}
        />
        <PreviewTable
          title="Values"
          headings={headings}
          length={rows.length}
          rowAt={(index) => rows[index]!}
        />
        <div className="actions">
          <button className="primary" onClick={close}>
            Done
          </button>
          <button onClick={() => perform(() => saveFile(`sweep-${label}`, 'csv', sweepCsv(table)))}>
            Save as CSV…
          </button>
          <button onClick={sweepAgain}>Sweep again…</button>
          <span className="muted">
            It was {outcome}.
            {points.some(({ means }) => !means) && ' Gaps mark missing or damaged frames.'}
          </span>
        </div>
      </div>
    </Dialog>
  );
}
