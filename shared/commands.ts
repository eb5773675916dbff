export interface CommandInfo {
  menu: 'File' | 'Edit' | 'View' | 'Hardware' | 'Help';
  label: string;
  /** In Electron's accelerator notation. */
  keys: string;
  /** Begins a new group in its menu. */
  separated?: boolean;
}

/** Every action of the window. The menu, the keys and the shortcuts sheet derive from this. */
export const COMMANDS = {
  openFile: { menu: 'File', label: 'Open…', keys: 'Ctrl+O' },
  closeFile: { menu: 'File', label: 'Close file', keys: 'Ctrl+W' },
  exportChip: { menu: 'File', label: 'Export chip…', keys: 'Ctrl+S', separated: true },
  exportSelection: { menu: 'File', label: 'Export selection…', keys: 'Ctrl+Shift+S' },
  exportDevice: { menu: 'File', label: 'Export whole device…', keys: 'Ctrl+Alt+S' },
  quit: { menu: 'File', label: 'Quit', keys: 'Ctrl+Q', separated: true },

  copy: { menu: 'Edit', label: 'Copy', keys: 'Ctrl+C' },
  selectAll: { menu: 'Edit', label: 'Select all', keys: 'Ctrl+A' },
  goTo: { menu: 'Edit', label: 'Go to address', keys: 'Ctrl+G', separated: true },
  editRanges: { menu: 'Edit', label: 'Address ranges…', keys: 'Ctrl+Shift+G' },

  focusTree: { menu: 'View', label: 'Chips', keys: 'Ctrl+1' },
  focusGrid: { menu: 'View', label: 'Registers', keys: 'Ctrl+2' },
  focusInspector: { menu: 'View', label: 'Selected register', keys: 'Ctrl+3' },
  showWrites: { menu: 'View', label: 'Writes', keys: 'Ctrl+4' },

  toggleLive: { menu: 'Hardware', label: 'Start or pause live polling', keys: 'Ctrl+L' },
  pollFaster: { menu: 'Hardware', label: 'Poll faster', keys: 'Ctrl+]' },
  pollSlower: { menu: 'Hardware', label: 'Poll slower', keys: 'Ctrl+[' },
  refresh: { menu: 'Hardware', label: 'Read what is visible again', keys: 'F5' },
  readOnce: { menu: 'Hardware', label: 'Read selected register once', keys: 'Ctrl+R' },
  toggleWrites: {
    menu: 'Hardware',
    label: 'Switch writes on or off',
    keys: 'Ctrl+E',
    separated: true,
  },
  writeAgain: {
    menu: 'Hardware',
    label: "Write the last write's earlier value",
    keys: 'Ctrl+Alt+Z',
  },
  keepPowered: {
    menu: 'Hardware',
    label: 'Keep the chip powered, or let it sleep',
    keys: 'Ctrl+K',
  },
  overlayOn: { menu: 'Hardware', label: 'Switch the overlay on', keys: 'Ctrl+Alt+O' },
  overlayOff: { menu: 'Hardware', label: 'Switch the overlay off', keys: 'Ctrl+Alt+Shift+O' },
  rescan: { menu: 'Hardware', label: 'Rescan or reconnect', keys: 'Shift+F5', separated: true },
  doctor: { menu: 'Hardware', label: 'Diagnose access', keys: 'Ctrl+Shift+X' },
  addChip: { menu: 'Hardware', label: 'Add an I2C chip…', keys: 'Ctrl+I' },
  release: { menu: 'Hardware', label: 'Close device nodes', keys: 'Ctrl+Shift+W' },
  useLocal: { menu: 'Hardware', label: 'This machine', keys: 'Ctrl+Shift+L', separated: true },
  authorise: { menu: 'Hardware', label: 'Authorise: this machine as root…', keys: 'Ctrl+Shift+A' },
  useSsh: { menu: 'Hardware', label: 'Board over SSH…', keys: 'Ctrl+Shift+H' },
  useDemo: { menu: 'Hardware', label: 'Demo board', keys: 'Ctrl+Shift+D' },
} as const satisfies Record<string, CommandInfo>;

export type CommandId = keyof typeof COMMANDS;

export function listCommands(): (CommandInfo & { id: CommandId })[] {
  return Object.entries(COMMANDS).map(([id, info]) => ({ id: id as CommandId, ...info }));
}
