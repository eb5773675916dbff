import { Menu, type MenuItemConstructorOptions } from 'electron';
import { printable } from '@shared/base/text';
import { listCommands, type Command, type CommandId } from '@shared/contract/commands';
import type { PayloadOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';

type Item = MenuItemConstructorOptions;
type CommandStates = PayloadOf<WindowCalls['showCommands']>;

const ZOOM_ITEMS: Item[] = [
  { type: 'separator' },
  { role: 'zoomIn' },
  { role: 'zoomOut' },
  { role: 'resetZoom' },
  { role: 'togglefullscreen' },
];

/** Returns the items of the submenu with this label, creating the submenu if necessary. */
function submenuIn(items: Item[], label: string): Item[] {
  let parent = items.find((item) => item.submenu && item.label === label);
  if (!parent) items.push((parent = { label, submenu: [] }));
  return parent.submenu as Item[];
}

function allItemsOf({ items }: Electron.Menu): Electron.MenuItem[] {
  return items.flatMap((item) => (item.submenu ? allItemsOf(item.submenu) : item));
}

/** The menu bar. The page reports which commands are disabled and which are checked. */
export class MenuBar {
  private states: CommandStates = { disabled: [], checked: [] };
  private recentFiles?: string[];
  /** The menu's items by ID. `getMenuItemById` would search the whole menu for each. */
  private items = new Map<string, Electron.MenuItem>();

  constructor(
    private readonly run: (command: CommandId) => void,
    private readonly open: (file: string) => void,
  ) {}

  showStates(states: CommandStates): void {
    this.states = states;
    for (const { id, checkable } of listCommands()) {
      const item = this.items.get(id);
      if (item) item.enabled = !states.disabled.includes(id);
      if (item && checkable) item.checked = states.checked.includes(id);
    }
  }

  /** Rebuilds the whole menu bar, since items cannot be added to a menu that is in use. */
  showRecentFiles(files: string[]): void {
    if (this.recentFiles?.join('\0') === files.join('\0')) return;
    this.recentFiles = files;
    const menus: Item[] = [];
    for (const command of listCommands()) {
      const items = submenuIn(menus, `&${command.menu}`);
      if (command.separated) items.push({ type: 'separator' });
      (command.submenu ? submenuIn(items, command.submenu) : items).push(this.itemOf(command));
      if (command.id === 'openFile') items.push(this.recentItem(files));
    }
    submenuIn(menus, '&View').push(...ZOOM_ITEMS);
    const menu = Menu.buildFromTemplate(menus);
    this.items = new Map(allItemsOf(menu).map((item) => [item.id, item]));
    Menu.setApplicationMenu(menu);
    this.showStates(this.states);
  }

  private itemOf({ id, label, keys, checkable }: Command): Item {
    return {
      id,
      label,
      type: checkable ? 'checkbox' : 'normal',
      accelerator: keys,
      // Only display the shortcut. The renderer handles it, since a text field may need the key.
      registerAccelerator: false,
      click: () => {
        // Undo Electron's automatic toggle of the check mark. The page reports the real state.
        this.showStates(this.states);
        this.run(id);
      },
    };
  }

  private recentItem(files: string[]): Item {
    return {
      id: 'recentFiles',
      label: 'Open recent',
      enabled: files.length > 0,
      submenu: files.map((file) => ({
        // Escape "&", which would otherwise underline the next letter as a mnemonic.
        label: printable(file).replaceAll('&', '&&'),
        click: () => this.open(file),
      })),
    };
  }
}
