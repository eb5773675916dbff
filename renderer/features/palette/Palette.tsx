import './palette.css';
import { Check } from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { clamp } from '@shared/base/numbers';
import { listCommands } from '@shared/contract/commands';
import { commandEntry, type MenuEntry } from '../../platform/context-menu';
import { call } from '../../platform/ipc';
import { perform } from '../../platform/notices';
import { useSettings } from '../../platform/settings';
import { addressText } from '../../state/address-text';
import { currentSource } from '../../state/current-source';
import { goToRegister } from '../../state/go-to';
import { useHost } from '../../state/host';
import { closeDialog, goToPlace } from '../../state/navigation';
import { needsRegisters } from '../../state/obstacles';
import { Dialog } from '../../ui/Dialog';
import { fileName } from '../../ui/format';
import { rank } from './rank';

type Item = MenuEntry & { group: string };

const CURRENT_ID = 'palette-current';
const MAX_FOUND = 100;
const MOVES: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

function listItems(): Item[] {
  const commands = listCommands()
    .filter(({ id }) => id !== 'palette')
    .map(({ id, menu, submenu, label }) => ({
      ...commandEntry(id, submenu ? `${submenu}: ${label}` : label),
      group: menu,
    }));
  const chips = [...useHost.getState().seenChips.values()].map(({ key, name }) => ({
    label: `Go to ${name}`,
    group: 'Chip',
    run: () => goToPlace({ kind: 'chip', key }),
  }));
  const recent = useSettings.getState().recentFiles.map((path) => ({
    label: `Open ${fileName(path)}`,
    group: 'Recent file',
    run: () => call('openRecent', { path }),
  }));
  return [...commands, ...chips, ...recent];
}

/**
 * A "Go to" item for each named register. There can be thousands, so the palette shows them only
 * once a query is typed.
 */
function listRegisters(): Item[] {
  const source = needsRegisters() ? undefined : currentSource();
  return (source?.map.registers ?? []).map(({ name, address }) => ({
    label: `Go to ${name}`,
    group: 'Register',
    keys: addressText(source!, address),
    run: () => goToRegister(source!, address),
  }));
}

function choose(item: Item | undefined): void {
  if (!item?.run || item.obstacle) return;
  // Close the palette first: commands do not run while a dialog is open, and they act on the
  // element that had the focus before it.
  flushSync(closeDialog);
  perform(item.run);
}

export function Palette(): ReactNode {
  const [all] = useState(listItems);
  const [query, setQuery] = useState('');
  const [current, setCurrent] = useState(0);
  const [registers] = useState(listRegisters);
  const items =
    query.trim() === '' ? rank(all, '') : rank([...all, ...registers], query).slice(0, MAX_FOUND);
  useEffect(() => {
    document.getElementById(CURRENT_ID)?.scrollIntoView({ block: 'nearest' });
  }, [current, query]);

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (move === undefined && event.key !== 'Enter') return;
    event.preventDefault();
    if (move === undefined) choose(items[current]);
    else setCurrent(clamp(current + move, 0, items.length - 1));
  }

  return (
    <Dialog className="palette" title="All commands" onClose={closeDialog}>
      <input
        role="combobox"
        aria-label="Command"
        aria-expanded={items.length > 0}
        aria-controls="palette-list"
        aria-activedescendant={items.length > 0 ? CURRENT_ID : undefined}
        placeholder="Type a command, a chip, a register or a recent file"
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setCurrent(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div role="listbox" id="palette-list" aria-label="Commands" hidden={items.length === 0}>
        {items.map((item, index) => (
          <div
            role="option"
            key={index}
            id={index === current ? CURRENT_ID : undefined}
            aria-selected={index === current}
            aria-disabled={item.obstacle !== undefined}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => choose(item)}
          >
            {item.checked && <Check aria-label="on" />}
            <span>{item.label}</span>
            <span className="muted">{item.obstacle ?? item.group}</span>
            <kbd>{item.keys}</kbd>
          </div>
        ))}
      </div>
      {items.length === 0 && <p className="hint">No command matches.</p>}
    </Dialog>
  );
}
