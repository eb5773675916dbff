import { useState, type ReactNode } from 'react';
import { Group } from 'react-resizable-panels';
import { savePreferences, useSettings } from './settings';

interface PanesProps {
  id: string;
  orientation: 'horizontal' | 'vertical';
  children: ReactNode;
}

/** Resizable panes whose sizes are remembered. */
export function Panes({ id, orientation, children }: PanesProps): ReactNode {
  const [saved] = useState(() => useSettings.getState().panes[id]);
  return (
    <Group
      id={`panes-${id}`}
      orientation={orientation}
      defaultLayout={saved}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        const { panes } = useSettings.getState();
        if (isUserInteraction) savePreferences({ panes: { ...panes, [id]: layout } });
      }}
    >
      {children}
    </Group>
  );
}
