interface CommandInfo {
  menu: 'File' | 'Edit' | 'View' | 'Hardware' | 'Watch' | 'Picture' | 'Trace' | 'Compare' | 'Help';
  submenu?: string;
  label: string;
  /** The keyboard shortcut, in Electron's accelerator notation. */
  keys?: string;
  /** The menu shows a separator line above this command. */
  separated?: boolean;
  /** The command is a toggle, and has a check mark while it is on. */
  checkable?: boolean;
}

const FILTER = { menu: 'View', submenu: 'Show', checkable: true } as const;
const PANE = { menu: 'View', submenu: 'Panes', checkable: true } as const;
const THEME = { menu: 'View', submenu: 'Theme', checkable: true } as const;
const PICTURE = { menu: 'Picture', checkable: true } as const;
const HOST = { menu: 'Hardware', checkable: true } as const;

/**
 * Every command of the window. The menus, the command palette, the key bindings and the list of
 * shortcuts are all built from this table.
 */
const COMMANDS = {
  openFile: { menu: 'File', label: 'Open…', keys: 'Ctrl+O' },
  closeFile: { menu: 'File', label: 'Close file', keys: 'Ctrl+W' },
  exportChip: { menu: 'File', label: 'Export chip…', keys: 'Ctrl+S', separated: true },
  exportSelection: { menu: 'File', label: 'Export selection…', keys: 'Ctrl+Shift+S' },
  exportDevice: { menu: 'File', label: 'Export whole device…', keys: 'Ctrl+Alt+S' },
  snapshotControls: { menu: 'File', label: 'Export controls too', checkable: true },
  saveReport: { menu: 'File', label: 'Save a report…' },
  selectionAsCode: {
    menu: 'File',
    label: 'Selection as code…',
    keys: 'Ctrl+Shift+C',
    separated: true,
  },
  writesAsCode: { menu: 'File', label: 'Writes as code…', keys: 'Ctrl+Alt+C' },
  learnChip: { menu: 'File', label: 'Learn a chip from its driver…', separated: true },
  loadMap: { menu: 'File', label: 'Load a register map…', keys: 'Ctrl+M' },
  saveMap: { menu: 'File', label: 'Save the map as JSON…', keys: 'Ctrl+Shift+M' },
  forgetMap: { menu: 'File', label: 'Stop using the map file', keys: 'Ctrl+Alt+M' },
  quit: { menu: 'File', label: 'Quit', keys: 'Ctrl+Q', separated: true },

  undo: { menu: 'Edit', label: 'Undo a write', keys: 'Ctrl+Z' },
  redo: { menu: 'Edit', label: 'Redo a write', keys: 'Ctrl+Shift+Z' },
  keepEdits: { menu: 'Edit', label: 'Keep my edits', separated: true },
  writeKept: { menu: 'Edit', label: 'Write the kept edits again', keys: 'Ctrl+Shift+R' },
  followStarts: { menu: 'Edit', label: 'Write them after each stream start', checkable: true },
  clearWrites: { menu: 'Edit', label: 'Clear the list of writes…' },
  copy: { menu: 'Edit', label: 'Copy', keys: 'Ctrl+C', separated: true },
  paste: { menu: 'Edit', label: 'Paste a value, dump or sequence', keys: 'Ctrl+V' },
  selectAll: { menu: 'Edit', label: 'Select all', keys: 'Ctrl+A' },
  find: { menu: 'Edit', label: 'Find…', keys: 'Ctrl+F', separated: true },
  findNext: { menu: 'Edit', label: 'Find next', keys: 'F3' },
  findPrevious: { menu: 'Edit', label: 'Find previous', keys: 'Shift+F3' },
  goTo: { menu: 'Edit', label: 'Go to an address or name', keys: 'Ctrl+G' },
  editRegister: {
    menu: 'Edit',
    label: 'Name or annotate the register',
    keys: 'Ctrl+N',
    separated: true,
  },
  chooseEntry: { menu: 'Edit', label: 'Which chip is this…' },
  editRanges: { menu: 'Edit', label: 'Address ranges…', keys: 'Ctrl+Shift+G' },

  palette: { menu: 'View', label: 'All commands…', keys: 'Ctrl+Shift+P' },
  showHex: { menu: 'View', label: 'Hex', checkable: true, separated: true },
  showNames: { menu: 'View', label: 'Names', checkable: true },
  showProgram: { menu: 'View', label: 'Program', checkable: true },
  showEvents: { menu: 'View', label: 'Events', checkable: true },
  nextView: { menu: 'View', label: 'Switch to the next view', keys: 'Ctrl+T' },
  showAll: { ...FILTER, label: 'All registers' },
  showChanged: { ...FILTER, label: 'Changed' },
  showNonZero: { ...FILTER, label: 'Non-zero' },
  showNotReset: { ...FILTER, label: 'Different from reset' },
  focusTree: { menu: 'View', label: 'Go to the chips', keys: 'Ctrl+1', separated: true },
  focusGrid: { menu: 'View', label: 'Go to the registers', keys: 'Ctrl+2' },
  focusInspector: { menu: 'View', label: 'Go to the inspector', keys: 'Ctrl+3' },
  showWatch: { menu: 'View', label: 'Go to the watch list', keys: 'Ctrl+4' },
  showWrites: { menu: 'View', label: 'Go to the writes', keys: 'Ctrl+5' },
  showTrace: { menu: 'View', label: 'Go to the trace', keys: 'Ctrl+6' },
  toggleControls: { menu: 'View', label: "The chip's controls", keys: 'Ctrl+7', checkable: true },
  toggleTree: { ...PANE, label: 'Chip tree', keys: 'Alt+1' },
  toggleInspector: { ...PANE, label: 'Inspector and controls', keys: 'Alt+3' },
  toggleDock: { ...PANE, label: 'Lower pane', keys: 'Alt+4' },
  systemTheme: { ...THEME, label: 'Follow the desktop' },
  lightTheme: { ...THEME, label: 'Light' },
  darkTheme: { ...THEME, label: 'Dark' },

  toggleLive: { menu: 'Hardware', label: 'Live polling', keys: 'Ctrl+L', checkable: true },
  pollFaster: { menu: 'Hardware', label: 'Poll faster', keys: 'Ctrl+]' },
  pollSlower: { menu: 'Hardware', label: 'Poll slower', keys: 'Ctrl+[' },
  refresh: { menu: 'Hardware', label: 'Read what is on screen', keys: 'F5' },
  readOnce: { menu: 'Hardware', label: 'Read the selected register once', keys: 'Ctrl+R' },
  readAll: { menu: 'Hardware', label: 'Read all registers of the chip' },
  identify: { menu: 'Hardware', label: 'Identify the chip' },
  checkDriver: { menu: 'Hardware', label: 'Check the driver…' },
  toggleWrites: {
    menu: 'Hardware',
    label: 'Allow writes',
    keys: 'Ctrl+E',
    checkable: true,
    separated: true,
  },
  keepPowered: {
    menu: 'Hardware',
    label: 'Keep the chip powered',
    keys: 'Ctrl+K',
    checkable: true,
  },
  overlayOn: { menu: 'Hardware', label: 'Switch the overlay on', keys: 'Ctrl+Alt+O' },
  overlayOff: { menu: 'Hardware', label: 'Switch the overlay off', keys: 'Ctrl+Alt+Shift+O' },
  rescan: { menu: 'Hardware', label: 'Rescan or reconnect', keys: 'Shift+F5', separated: true },
  doctor: { menu: 'Hardware', label: 'Diagnose access', keys: 'Ctrl+Shift+X' },
  addChip: { menu: 'Hardware', label: 'Add an I2C chip…', keys: 'Ctrl+I' },
  release: { menu: 'Hardware', label: 'Close device nodes', keys: 'Ctrl+Shift+W' },
  useLocal: { ...HOST, label: 'This machine', keys: 'Ctrl+Shift+L', separated: true },
  authorise: { ...HOST, label: 'This machine, as root…', keys: 'Ctrl+Shift+A' },
  useSsh: { ...HOST, label: 'Board over SSH…', keys: 'Ctrl+Shift+H' },
  useCommand: { ...HOST, label: 'Board through a command…' },
  authoriseBoard: { ...HOST, label: 'This board, as root…' },
  useDemo: { ...HOST, label: 'Demo board', keys: 'Ctrl+Shift+D' },

  pin: { menu: 'Watch', label: 'Pin the register', keys: 'Ctrl+P', checkable: true },
  addFormula: { menu: 'Watch', label: 'Add a formula…' },
  toggleWatch: { menu: 'Watch', label: 'Sample the pins alone', keys: 'F6', checkable: true },
  editTrigger: { menu: 'Watch', label: 'Trigger…', keys: 'F8' },
  pausePlot: {
    menu: 'Watch',
    label: 'Pause the plot',
    keys: 'F7',
    checkable: true,
    separated: true,
  },
  zoomPlotIn: { menu: 'Watch', label: 'Zoom the plot in', keys: 'Ctrl+.' },
  zoomPlotOut: { menu: 'Watch', label: 'Zoom the plot out', keys: 'Ctrl+,' },
  resetPlot: { menu: 'Watch', label: 'Reset the zoom' },
  clearMarkers: { menu: 'Watch', label: 'Remove the markers' },
  exportHistory: {
    menu: 'Watch',
    label: 'Export the history as CSV…',
    keys: 'Ctrl+Shift+E',
    separated: true,
  },
  clearHistory: { menu: 'Watch', label: 'Clear the history', keys: 'Shift+F6' },

  togglePane: { ...PICTURE, label: 'Picture, pipeline and timing', keys: 'Ctrl+8' },
  showPipeline: { menu: 'Picture', label: 'Go to the pipeline', keys: 'Ctrl+9' },
  showTiming: { menu: 'Picture', label: 'Go to the timing', keys: 'Ctrl+0' },
  showReceiver: { menu: 'Picture', label: 'Go to the receiver' },
  enlargePicture: { ...PICTURE, label: 'Enlarge the picture', keys: 'Alt+8' },
  setUpFormats: { menu: 'Picture', label: 'Set up the formats…', separated: true },
  toggleStream: { ...PICTURE, label: 'Stream', keys: 'F12' },
  freezePicture: { ...PICTURE, label: 'Freeze the picture', keys: 'Shift+F12' },
  sweep: { menu: 'Picture', label: 'Sweep a register or control…' },
  beforeAndAfter: { ...PICTURE, label: 'Before and after a write', separated: true },
  fourOrders: { ...PICTURE, label: 'The four Bayer orders' },
  markClipping: { ...PICTURE, label: 'Mark clipping' },
  automaticGain: { ...PICTURE, label: 'Automatic gain' },
  automaticBalance: { ...PICTURE, label: 'Automatic white balance' },
  toggleOverrides: { ...PICTURE, label: 'Format overrides' },
  pinMean: { ...PICTURE, label: "Pin the picture's mean", separated: true },
  pinInterval: { ...PICTURE, label: 'Pin the frame interval' },
  savePng: { menu: 'Picture', label: 'Save the frame as PNG…', separated: true },
  saveRaw: { menu: 'Picture', label: 'Save the frame raw…' },
  openRaw: { menu: 'Picture', label: 'Open a raw file…' },

  toggleTrace: { menu: 'Trace', label: "Trace the chip's driver", keys: 'F4', checkable: true },
  traceChipToo: { menu: 'Trace', label: 'Add this chip to the trace', keys: 'Shift+F4' },
  traceProbe: { menu: 'Trace', label: 'Trace a probe…' },
  traceCallers: { menu: 'Trace', label: "Record the driver's functions", checkable: true },
  whoWrote: { menu: 'Trace', label: 'Who wrote this?', separated: true },
  showOwnAccesses: { menu: 'Trace', label: "Show Regscope's own accesses", checkable: true },
  saveTrace: { menu: 'Trace', label: 'Save the trace…', separated: true },
  openTrace: { menu: 'Trace', label: 'Open the trace as a sequence…' },
  traceAsCode: { menu: 'Trace', label: "The trace's writes as code…" },
  clearTrace: { menu: 'Trace', label: 'Clear the trace' },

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
  findCause: { menu: 'Compare', label: 'Find the cause…', separated: true },
  showBisect: { menu: 'Compare', label: 'Go to the search for the cause' },
  apply: {
    menu: 'Compare',
    label: 'Apply or restore the file to a chip…',
    keys: 'Ctrl+Shift+Y',
    separated: true,
  },
  applyStep: { menu: 'Compare', label: 'Write the next step', keys: 'F10' },
  applyRest: { menu: 'Compare', label: 'Write all remaining steps' },

  manual: { menu: 'Help', label: 'Manual', keys: 'Ctrl+F1' },
  shortcuts: { menu: 'Help', label: 'Keyboard shortcuts', keys: 'F1' },
  showTips: { menu: 'Help', label: 'Things to try on the demo board', checkable: true },
  about: { menu: 'Help', label: 'About Regscope', keys: 'Shift+F1' },
} as const satisfies Record<string, CommandInfo>;

export type CommandId = keyof typeof COMMANDS;

export type Command = CommandInfo & { id: CommandId };

export function commandInfo(id: CommandId): Command {
  return { id, ...COMMANDS[id] };
}

export function listCommands(): Command[] {
  return (Object.keys(COMMANDS) as CommandId[]).map(commandInfo);
}
