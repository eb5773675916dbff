import { Fragment, type ReactNode } from 'react';
import { STALE_AFTER_MS } from '../state/cells/cell';

const STALE_SECONDS = STALE_AFTER_MS / 1000;

const STATES = [
  ['unread', '··', 'Not read yet'],
  ['live', '4f', `Read within the last ${STALE_SECONDS} s`],
  ['changed', '4f', 'Changed since the read before'],
  ['stale', '4f', 'Stale: the chip may hold another value now'],
  ['seen', '4f', 'Seen in a trace, and not read'],
  ['failed', '!!', 'The read failed'],
  ['skipped', '--', 'Skipped, since a read would change the chip'],
] as const;

/** A button that explains the ways in which a register's value is shown. */
export function Legend(): ReactNode {
  return (
    <>
      <button className="small plain" popoverTarget="legend">
        Legend
      </button>
      <dl id="legend" className="floating legend" popover="auto" aria-label="Legend">
        {STATES.map(([state, sample, meaning]) => (
          <Fragment key={state}>
            <dt className="value mono" data-state={state}>
              {sample}
            </dt>
            <dd>{meaning}</dd>
          </Fragment>
        ))}
        <dt className="value mono named">4f</dt>
        <dd>Part of a named value</dd>
      </dl>
    </>
  );
}
