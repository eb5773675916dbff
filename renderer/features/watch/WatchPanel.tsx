import './watch.css';
import { X } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { describeFailure } from '@shared/base/failure';
import type { WatchItem } from '@shared/formats/settings/settings';
import { reporting } from '../../platform/notices';
import { itemId, unpin, useWatchItems } from '../../state/pins';
import { Words } from '../../ui/Words';
import { AXIS_HEIGHT } from './chart';
import { Plot } from './Plot';
import { history, useWatch } from './store';

function WatchRow({ item }: { item: WatchItem }): ReactNode {
  const { sampling, failures, cursorTime } = useWatch();
  const id = itemId(item);
  const series = history.series.get(id);
  const sample = cursorTime === undefined ? undefined : history.firstAfter(cursorTime) - 1;
  const atCursor =
    sample !== undefined && sample >= history.first ? history.valueAt(id, sample) : undefined;
  const value = sample === undefined ? series?.latest : atCursor;
  const failure = sample === undefined ? failures[id] : undefined;
  const goodState = sampling || sample !== undefined ? 'live' : 'stale';
  return (
    <div role="row">
      <span role="rowheader" title={`${item.chipName} ${item.address}`}>
        <span className="mono">{item.label}</span>
        <span className="muted">
          <Words>{item.chipName}</Words>
        </span>
      </span>
      <span
        role="cell"
        className="value"
        data-state={failure ? 'failed' : goodState}
        title={failure ? describeFailure(failure) : `0x${value?.toString(16) ?? ''}`}
      >
        {failure ? '!!' : (value?.toString() ?? '··')}
      </span>
      <span role="cell">{series?.min?.toString()}</span>
      <span role="cell">{series?.max?.toString()}</span>
      <span role="cell">{series?.changes}</span>
      <span role="cell">
        <button
          className="plain small"
          aria-label={`Remove ${item.label}`}
          onClick={() => reporting(unpin(item))}
        >
          <X />
        </button>
      </span>
    </div>
  );
}

export function WatchPanel(): ReactNode {
  const items = useWatchItems();
  const hasCursor = useWatch((state) => state.cursorTime !== undefined);
  if (items.length === 0) {
    return (
      <p className="hint">
        Pin registers or fields of any chips (Ctrl+P), then start sampling (F6) to plot them here.
      </p>
    );
  }
  return (
    <div
      className="watch"
      style={{ '--lanes': items.length, '--axis': `${AXIS_HEIGHT}px` } as CSSProperties}
    >
      <div role="table" aria-label="Watched values">
        <div role="row" className="headings">
          {['Name', hasCursor ? 'At cursor' : 'Value', 'Min', 'Max', 'Changes'].map((heading) => (
            <span role="columnheader" key={heading}>
              {heading}
            </span>
          ))}
        </div>
        {items.map((item) => (
          <WatchRow key={itemId(item)} item={item} />
        ))}
      </div>
      <Plot items={items} />
    </div>
  );
}
