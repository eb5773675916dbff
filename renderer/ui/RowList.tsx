import type { KeyboardEvent, ReactNode } from 'react';
import { RowScroller } from './RowScroller';
import type { RowView } from './use-row-list';

const CURRENT_ID = 'current-row';

interface RowListProps {
  view: RowView;
  label: string;
  /** Sets the columns, through `--row-columns`. */
  className: string;
  headings: string[];
  cellsOf: (index: number) => ReactNode;
  onEnter?: () => void;
}

/** A long list as a grid with one tab stop and one current row. */
export function RowList({
  view,
  label,
  className,
  headings,
  cellsOf,
  onEnter,
}: RowListProps): ReactNode {
  const { frame, scroller, indexes, length, current, moveTo } = view;
  const onKeyDown = (event: KeyboardEvent): void =>
    event.key === 'Enter' ? onEnter?.() : view.onKeyDown(event);
  return (
    <div className="grid-frame" ref={frame}>
      <RowScroller {...scroller}>
        <div
          role="grid"
          className={`row-list ${className}`}
          tabIndex={0}
          aria-label={label}
          aria-rowcount={length + 1}
          aria-activedescendant={indexes.includes(current) ? CURRENT_ID : undefined}
          onKeyDown={onKeyDown}
        >
          <div role="row" aria-rowindex={1}>
            {headings.map((heading) => (
              <span role="columnheader" key={heading}>
                {heading}
              </span>
            ))}
          </div>
          {indexes.map((index) => (
            <div
              role="row"
              key={index}
              id={index === current ? CURRENT_ID : undefined}
              aria-rowindex={index + 2}
              aria-selected={index === current}
              onMouseDown={() => moveTo(index)}
            >
              {cellsOf(index)}
            </div>
          ))}
        </div>
      </RowScroller>
    </div>
  );
}
