import type { ReactNode } from 'react';
import { count } from '@shared/base/text';
import type { IgnoredLine } from '@shared/formats/text/ignored-line';
import { Fold } from './Fold';
import { PreviewTable } from './PreviewTable';

interface IgnoredLinesProps {
  ignored: IgnoredLine[];
  /** For a map, where most lines of a driver are rightly left out. A lost write must stay in view. */
  isFolded?: boolean;
}

export function IgnoredLines({ ignored, isFolded }: IgnoredLinesProps): ReactNode {
  if (ignored.length === 0) return <p>Every line was understood.</p>;
  const title = `${count(ignored.length, 'line')} left out`;
  const table = (
    <PreviewTable
      title={title}
      headings={['Line', 'Text', 'Why']}
      length={ignored.length}
      rowAt={(index) => {
        const { line, file, text, reason } = ignored[index]!;
        return [line > 0 ? [file, line].filter(Boolean).join(':') : '', text, reason];
      }}
    />
  );
  return isFolded ? <Fold summary={title}>{table}</Fold> : table;
}
