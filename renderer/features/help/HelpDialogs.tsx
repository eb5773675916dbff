import './help.css';
import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import { listCommands } from '@shared/contract/commands';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { closeDialog } from '../../state/navigation';
import { Dialog } from '../../ui/Dialog';

const GRID_KEYS = [
  ['Move', 'Arrows, PageUp, Home…'],
  ['Select', 'Shift and a move'],
  ['Begin an edit', '0-9, A-F or F2'],
  ['Write it', 'Enter'],
  ['Context menu', 'Menu or Shift+F10'],
  ['Drop it, or dismiss messages', 'Escape'],
];

const PLOT_KEYS = [
  ['Move the cursor', 'Left, Right'],
  ['Move the view', 'Drag, or Shift+Left, Right'],
  ['Zoom', 'Wheel, or Shift and drag'],
  ['Reset the zoom', 'Double click'],
  ['Put a marker at the cursor', 'A, B'],
];

function keyGroups(): [string, string[][]][] {
  const groups = new Map([
    ['In the grid', GRID_KEYS],
    ['In the plot', PLOT_KEYS],
  ]);
  for (const { menu, label, keys } of listCommands()) {
    if (keys) groups.set(menu, [...(groups.get(menu) ?? []), [label.replace('…', ''), keys]]);
  }
  return [...groups];
}

export function ShortcutsDialog(): ReactNode {
  return (
    <Dialog className="wide" title="Keyboard shortcuts" onClose={closeDialog}>
      <div className="shortcuts" tabIndex={0} role="group" aria-label="Shortcuts">
        <div>
          {keyGroups().map(([title, rows]) => (
            <section key={title}>
              <h3>{title}</h3>
              {rows.map(([label, keys]) => (
                <p key={keys}>
                  {label} <kbd>{keys}</kbd>
                </p>
              ))}
            </section>
          ))}
        </div>
      </div>
    </Dialog>
  );
}

const Manual = lazy(async () => ({ default: (await import('./Manual')).Manual }));

export function ManualDialog(): ReactNode {
  return (
    <Dialog className="manual" title="Manual" onClose={closeDialog}>
      <Suspense>
        <Manual />
      </Suspense>
    </Dialog>
  );
}

export function AboutDialog(): ReactNode {
  const [text, setText] = useState('');
  useEffect(() => reporting(call('about', {}).then(setText)), []);
  return (
    <Dialog title="About Regscope" onClose={closeDialog}>
      <p className="about-text">{text}</p>
    </Dialog>
  );
}
