import type { ReactNode } from 'react';

/** One line of text that loses whole words where it does not fit, so that no number loses a digit. */
export function Words({ children }: { children: ReactNode }): ReactNode {
  return (
    <span className="words">
      <span>{children}</span>
    </span>
  );
}
