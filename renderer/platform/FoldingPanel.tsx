import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { Panel, usePanelRef, type PanelProps } from 'react-resizable-panels';

interface FoldingPanelProps extends PanelProps {
  /** If set, the panel has this size in pixels. Afterwards it gets its earlier size back. */
  foldedSize?: number;
  /** The size after unfolding, if the panel began folded. */
  unfoldedSize: number | string;
}

export function FoldingPanel({ foldedSize, unfoldedSize, ...props }: FoldingPanelProps): ReactNode {
  const panel = usePanelRef();
  const openSize = useRef(unfoldedSize);
  const wasFolded = useRef(false);
  const isFolded = foldedSize !== undefined;
  useLayoutEffect(() => {
    const size = openSize.current;
    // The group takes up the new limits in a render of its own, so resize after that.
    if (wasFolded.current && !isFolded) queueMicrotask(() => panel.current?.resize(size));
    wasFolded.current = isFolded;
  }, [isFolded, panel]);
  return (
    <Panel
      {...props}
      {...(isFolded && { minSize: foldedSize, maxSize: foldedSize })}
      panelRef={panel}
      onResize={({ asPercentage }) => {
        if (!wasFolded.current) openSize.current = `${asPercentage}%`;
      }}
    />
  );
}
