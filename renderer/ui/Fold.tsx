import { useState, type ReactNode } from 'react';

interface FoldProps {
  summary: string;
  children: ReactNode;
}

/** Content of little interest, which is rendered only once the user unfolds it. */
export function Fold({ summary, children }: FoldProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children}
    </details>
  );
}
