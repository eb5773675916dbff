import type { ReactNode } from 'react';
import {
  CAUSE_HEADINGS,
  causeAsMarkdown,
  culpritRow,
  culpritsOf,
  describeOutcome,
} from '@shared/analysis/bisect/report';
import type { Outcome } from '@shared/analysis/bisect/search';
import type { RegisterEdit } from '@shared/formats/settings/saved-writes';
import type { BisectLog } from '@shared/model/bisect';
import { notify, perform } from '../../platform/notices';
import { copyText } from '../../platform/output';
import { addressBytesOf } from '../../state/address-text';
import type { LiveSource } from '../../state/source';
import { applyCure, copyCure, cureAsEdits } from './cure';

export type OnKeep = (...edits: RegisterEdit[]) => void;

interface FindingProps {
  log: BisectLog;
  outcome: Outcome;
  /** The chip of the search, if it is connected. */
  source?: LiveSource;
  onKeep: OnKeep;
}

/** The result of a search, with what can be done about it. */
export function Finding({ log, outcome, source, onKeep }: FindingProps): ReactNode {
  const summary = describeOutcome(log, outcome);
  if (outcome.kind !== 'found')
    return (
      <section className="bisect-card" aria-label="Result">
        <h2>No cause was found</h2>
        <p>{summary}</p>
      </section>
    );
  const culprits = culpritsOf(log, source?.map ?? { registers: [] }, outcome.cure);
  const rows = culprits.map((each) => culpritRow(each, source && addressBytesOf(source)));
  function keep(): void {
    onKeep(...cureAsEdits(source!, log, culprits));
    notify('The cure is among your kept edits, under Writes.');
  }
  return (
    <section className="bisect-card" aria-label="Result">
      <h2>The cause</h2>
      <table className="table cause" aria-label="Cause">
        <thead>
          <tr>
            {CAUSE_HEADINGS.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr key={cells[0]}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p>{summary}</p>
      <div className="actions">
        <button
          className="primary"
          disabled={!source}
          onClick={() => perform(() => applyCure(source!, log, culprits))}
        >
          Apply the cure
        </button>
        <button disabled={!source} onClick={() => perform(keep)}>
          Keep it as an edit
        </button>
        <button onClick={() => perform(() => copyCure(source, log, culprits))}>
          Copy as a C table
        </button>
        <button
          onClick={() =>
            perform(() => copyText(causeAsMarkdown(log, summary, rows), 'the cause as Markdown'))
          }
        >
          Copy as Markdown
        </button>
      </div>
    </section>
  );
}
