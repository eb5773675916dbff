import { useEffect, useState, type ReactNode } from 'react';
import { listCommands } from '@shared/contract/commands';
import { call } from '../platform/ipc';
import { reporting } from '../platform/notices';
import { closeDialog } from '../state/navigation';
import { Dialog } from '../ui/Dialog';

const GRID_KEYS = [
  ['Move', 'Arrows, PageUp, Home…'],
  ['Select', 'Shift and a move'],
  ['Begin an edit', '0-9, A-F or F2'],
  ['Write it', 'Enter'],
  ['Drop it, or dismiss messages', 'Escape'],
];

function keyGroups(): [string, string[][]][] {
  const groups = new Map([['In the grid', GRID_KEYS]]);
  for (const { menu, label, keys } of listCommands()) {
    groups.set(menu, [...(groups.get(menu) ?? []), [label.replace('…', ''), keys]]);
  }
  return [...groups];
}

export function ShortcutsDialog(): ReactNode {
  return (
    <Dialog wide title="Keyboard shortcuts" onClose={closeDialog}>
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

export function AboutDialog(): ReactNode {
  const [text, setText] = useState('');
  useEffect(() => reporting(call('about', {}).then(setText)), []);
  return (
    <Dialog title="About Regscope" onClose={closeDialog}>
      <p className="about-text">{text}</p>
    </Dialog>
  );
}
