import { Menu, type MenuItemConstructorOptions } from 'electron';
import { listCommands, type CommandId } from '@shared/contract/commands';

const ZOOM_ITEMS: MenuItemConstructorOptions[] = [
  { type: 'separator' },
  { role: 'zoomIn' },
  { role: 'zoomOut' },
  { role: 'resetZoom' },
  { role: 'togglefullscreen' },
];

export function installMenu(run: (command: CommandId) => void): void {
  const menus = new Map<string, MenuItemConstructorOptions[]>();
  for (const { id, menu, label, keys, separated } of listCommands()) {
    const items = menus.get(menu) ?? [];
    menus.set(menu, items);
    if (separated) items.push({ type: 'separator' });
    // The page handles the keys, since it knows whether a text field wants them.
    items.push({ id, label, accelerator: keys, registerAccelerator: false, click: () => run(id) });
  }
  menus.get('View')?.push(...ZOOM_ITEMS);
  const template = [...menus].map(([label, submenu]) => ({ label: `&${label}`, submenu }));
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
