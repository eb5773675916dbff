export interface CommandInfo {
  menu: 'File' | 'Edit' | 'View' | 'Hardware' | 'Watch' | 'Compare' | 'Help';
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
  selectionAsCode: {
    menu: 'File',
    label: 'Selection as code…',
    keys: 'Ctrl+Shift+C',
    separated: true,
  },
  writesAsCode: { menu: 'File', label: 'Writes as code…', keys: 'Ctrl+Alt+C' },
  loadMap: { menu: 'File', label: 'Load a register map…', keys: 'Ctrl+M', separated: true },
  saveMap: { menu: 'File', label: 'Save the map as JSON…', keys: 'Ctrl+Shift+M' },
  forgetMap: { menu: 'File', label: 'Stop using the map file', keys: 'Ctrl+Alt+M' },
  quit: { menu: 'File', label: 'Quit', keys: 'Ctrl+Q', separated: true },

  copy: { menu: 'Edit', label: 'Copy', keys: 'Ctrl+C' },
  paste: { menu: 'Edit', label: 'Paste a dump or sequence', keys: 'Ctrl+V' },
  selectAll: { menu: 'Edit', label: 'Select all', keys: 'Ctrl+A' },
  goTo: { menu: 'Edit', label: 'Go to or find', keys: 'Ctrl+G', separated: true },
  editRegister: { menu: 'Edit', label: 'Name or annotate the register', keys: 'Ctrl+N' },
  editRanges: { menu: 'Edit', label: 'Address ranges…', keys: 'Ctrl+Shift+G' },

  focusTree: { menu: 'View', label: 'Chips', keys: 'Ctrl+1' },
  focusGrid: { menu: 'View', label: 'Registers', keys: 'Ctrl+2' },
  focusInspector: { menu: 'View', label: 'Selected register', keys: 'Ctrl+3' },
  showWatch: { menu: 'View', label: 'Watch list', keys: 'Ctrl+4' },
  showWrites: { menu: 'View', label: 'Writes', keys: 'Ctrl+5' },
  toggleNames: {
    menu: 'View',
    label: 'Switch between hex and names',
    keys: 'Ctrl+T',
    separated: true,
  },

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

  pin: { menu: 'Watch', label: 'Watch the register, or stop watching it', keys: 'Ctrl+P' },
  toggleWatch: { menu: 'Watch', label: 'Start or stop sampling', keys: 'F6' },
  pausePlot: { menu: 'Watch', label: 'Pause or resume the plot', keys: 'F7', separated: true },
  zoomPlotIn: { menu: 'Watch', label: 'Zoom in', keys: 'Ctrl+.' },
  zoomPlotOut: { menu: 'Watch', label: 'Zoom out', keys: 'Ctrl+,' },
  editTrigger: { menu: 'Watch', label: 'Trigger…', keys: 'F8' },
  exportHistory: {
    menu: 'Watch',
    label: 'Export the history as CSV…',
    keys: 'Ctrl+Shift+E',
    separated: true,
  },
  clearHistory: { menu: 'Watch', label: 'Clear the history', keys: 'Shift+F6' },

  compare: { menu: 'Compare', label: 'Compare…', keys: 'Ctrl+D' },
  runComparison: { menu: 'Compare', label: 'Compare now', keys: 'F9' },
  findNoise: { menu: 'Compare', label: 'Find noisy registers', keys: 'Shift+F9' },
  setBaseline: { menu: 'Compare', label: 'Set baseline', keys: 'Ctrl+B' },
  copyMarkdown: {
    menu: 'Compare',
    label: 'Copy the differences as Markdown',
    keys: 'Ctrl+Shift+K',
    separated: true,
  },
  differencesAsCode: { menu: 'Compare', label: 'Differences as a sequence…', keys: 'Ctrl+Alt+K' },
  apply: {
    menu: 'Compare',
    label: 'Apply the file to a chip…',
    keys: 'Ctrl+Shift+Y',
    separated: true,
  },

  shortcuts: { menu: 'Help', label: 'Keyboard shortcuts', keys: 'F1' },
  about: { menu: 'Help', label: 'About Regscope', keys: 'Shift+F1' },
} as const satisfies Record<string, CommandInfo>;

export type CommandId = keyof typeof COMMANDS;

export function listCommands(): (CommandInfo & { id: CommandId })[] {
  return Object.entries(COMMANDS).map(([id, info]) => ({ id: id as CommandId, ...info }));
}
