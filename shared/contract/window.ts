import * as z from 'zod';
import type { Learnt } from '../analysis/learn/learn';
import type { LogFinding } from '../model/receivers/receiver-report';
import type { Failure, Result } from '../base/failure';
import { filePath, shortText } from '../base/schemas';
import type { ChipFile } from '../chips/entry/schema';
import { mapFileSchema } from '../formats/maps/json/schema';
import type { MapImport } from '../formats/maps/read-map';
import type { Answers, Imported } from '../formats/reading/imported';
import {
  keptEditsSchema,
  savedWriteSchema,
  type SavedEdit,
  type SavedWrite,
} from '../formats/settings/saved-writes';
import {
  preferenceFields,
  type Settings,
  timingFormulasSchema,
  watchFields,
} from '../formats/settings/settings';
import {
  answersSchema,
  savedBisectSchema,
  windowStateSchema,
  type SavedBisect,
  type WindowState,
} from '../formats/settings/workspace';
import type { HostState } from '../model/host';
import type { Inventory } from '../model/inventory';
import type { RegisterMap } from '../model/map/map';
import type { ReportFile } from '../model/report';
import { addedChipsSchema, chipSettingsSchema, hostSchema } from '../model/schemas';
import type { Snapshot } from '../model/snapshot';
import type { Tally } from '../model/tally';
import type { CommandId } from './commands';
import { engineCalls, snapshotRequest, type EngineEvents } from './engine';
import { replies, type EventOf } from './table';

export interface OpenedFile {
  path: string;
  name: string;
  imported: Imported;
  /** Register names defined in the same file, as in a driver's source code. */
  names?: RegisterMap;
  /** Import options, such as address width, that were reused from another file to read this one. */
  answers?: Answers;
  /** Set for a report, whose snapshot is in `imported`: its other files. */
  report?: ReportFile[];
}

/** A kernel log or a scan of a bus that the user has opened or pasted. */
export interface ExplainedLog {
  name: string;
  findings: LogFinding[];
  /** Set if some of its lines might also be register writes. */
  asValues?: OpenedFile;
}

export interface RawFile {
  name: string;
  data: Uint8Array;
}

interface StartingState {
  settings: Settings;
  host: HostState;
  windowState?: WindowState;
  writes: SavedWrite[];
  keptEdits: SavedEdit[];
  bisect?: SavedBisect;
  ownChips: ChipFile[];
}

export type MapPreview = MapImport & { path: string; name: string; table?: string };

const learnAnswersSchema = z.object({
  addressBits: z.int().min(8).max(32).multipleOf(8).optional(),
  pageRegister: z.int().min(0).or(z.literal('none')).optional(),
});

/** Requests that the main process forwards to the engine unchanged. */
export const forwardedCalls = {
  refresh: engineCalls.refresh,
  openCard: engineCalls.openCard,
  release: engineCalls.release,
  keepPowered: engineCalls.keepPowered,
  poll: engineCalls.poll,
  stopPoll: engineCalls.stopPoll,
  samplesShown: engineCalls.samplesShown,
  readOnce: engineCalls.readOnce,
  watch: engineCalls.watch,
  stopWatch: engineCalls.stopWatch,
  watchReceived: engineCalls.watchReceived,
  allowWrites: engineCalls.allowWrites,
  checkChip: engineCalls.checkChip,
  write: engineCalls.write,
  snapshot: engineCalls.snapshot,
  apply: engineCalls.apply,
  findNoise: engineCalls.findNoise,
  readOverlay: engineCalls.readOverlay,
  changeOverlay: engineCalls.changeOverlay,
  switchOverlay: engineCalls.switchOverlay,
  startTrace: engineCalls.startTrace,
  stopTrace: engineCalls.stopTrace,
  traceProbe: engineCalls.traceProbe,
  kernelState: engineCalls.kernelState,
  listControls: engineCalls.listControls,
  setControl: engineCalls.setControl,
  explainControl: engineCalls.explainControl,
  checkDriver: engineCalls.checkDriver,
  listCaptureNodes: engineCalls.listCaptureNodes,
  describeCaptureNode: engineCalls.describeCaptureNode,
  readPipeline: engineCalls.readPipeline,
  planFormats: engineCalls.planFormats,
  setFormats: engineCalls.setFormats,
  followStreamStarts: engineCalls.followStreamStarts,
  startStream: engineCalls.startStream,
  stopStream: engineCalls.stopStream,
  explainNoFrames: engineCalls.explainNoFrames,
  inspectReceiver: engineCalls.inspectReceiver,
  addReceivers: engineCalls.addReceivers,
  describeSystem: engineCalls.describeSystem,
  takeFrame: engineCalls.takeFrame,
  checkSweep: engineCalls.checkSweep,
  sweep: engineCalls.sweep,
  beginTrial: engineCalls.beginTrial,
  endTrial: engineCalls.endTrial,
  noteValues: engineCalls.noteValues,
  endSearch: engineCalls.endSearch,
  settle: engineCalls.settle,
  measureStream: engineCalls.measureStream,
  awaitSleep: engineCalls.awaitSleep,
  declaredTiming: engineCalls.declaredTiming,
  observeFrameRate: engineCalls.observeFrameRate,
  cancel: engineCalls.cancel,
};

/**
 * Every request that the window's page can make. The page cannot choose a file to open: only the
 * user can, in a dialog or by drag and drop.
 */
export const windowCalls = {
  ...forwardedCalls,
  /** Sent when the page has loaded or reloaded. Returns the state that it starts from. */
  start: replies<StartingState>()({}),
  saveWindowState: replies()({ windowState: windowStateSchema }),
  /** Adds an entry to the saved list of writes, or updates the one with its ID. */
  saveWrite: replies()({ write: savedWriteSchema }),
  forgetWrites: replies()({}),
  saveKeptEdits: replies()({ edits: keptEditsSchema }),
  saveBisect: replies()({ bisect: savedBisectSchema.optional() }),
  /** Asks the user, in a native dialog, whether a shell command may judge trials. */
  allowJudge: replies<boolean>()({ command: shortText }),
  /** Runs a command that the user has allowed, and returns its exit status. */
  runJudge: replies<number>()({ command: shortText }),
  stopJudge: replies()({}),
  /** Tells the menu bar which commands are disabled and which are checked. */
  showCommands: replies()({ disabled: z.array(shortText), checked: z.array(shortText) }),
  connect: replies()({ host: hostSchema }),
  /** Answers a prompt from the connection, such as for a password. A null `text` declines it. */
  answer: replies()({ id: z.number(), text: z.string().max(1024).nullable() }),
  rescan: replies()({}),
  configureChip: replies()({ chip: shortText, settings: chipSettingsSchema }),
  setAddedChips: replies<Inventory>()({ added: addedChipsSchema }),
  savePreferences: replies()(z.object(preferenceFields).partial().shape),
  /** Saves a snapshot to a file that the user picks. Returns null if the dialog was cancelled. */
  exportSnapshot: replies<{ path: string; tally: Tally; omitted: string[] } | null>()({
    ...snapshotRequest,
    name: shortText,
  }),
  /**
   * Takes the snapshot that later reads are compared with, and saves it for the next start.
   * `origin` is the saved file's path.
   */
  takeBaseline: replies<{ snapshot: Snapshot; origin: string }>()(snapshotRequest),
  /** Reads a map file that the user picks, for a preview. Null if the dialog was cancelled. */
  chooseMap: replies<MapPreview | null>()({}),
  /** Returns the paths of the driver's files that the user picks. */
  chooseDriver: replies<string[]>()({}),
  /** Learns a chip for a preview, from files that the user has opened, dropped or picked. */
  learnChip: replies<Learnt>()({ paths: z.array(filePath), answers: learnAnswersSchema }),
  /** Saves the last previewed chip in the user's chips folder, and returns the file's path. */
  saveLearntChip: replies<string>()({ shown: z.string() }),
  /** Opens each file of a `sourceFiles` event as tables or as a map. */
  openEach: replies()({ paths: z.array(filePath) }),
  /** Assigns the last previewed map file to a chip, or removes the chip's map file. */
  assignMap: replies()({ chip: shortText, map: z.enum(['previewed', 'none']) }),
  saveMapEdits: replies()({ chip: shortText, edits: mapFileSchema }),
  saveWatches: replies()(z.object(watchFields).partial().shape),
  saveTimingFormulas: replies()({ chip: shortText, formulas: timingFormulasSchema }),
  /** Saves content to a file that the user picks. Returns its path, or null if cancelled. */
  saveFile: replies<string | null>()({
    name: shortText,
    extension: z.string().regex(/^[a-z]{1,8}$/),
    content: z.union([z.string(), z.instanceof(Uint8Array)]),
  }),
  chooseRawFile: replies()({}),
  chooseFiles: replies()({}),
  /** Opens a file again. The path must be in the list of recent files. */
  openRecent: replies()({ path: filePath }),
  /**
   * Opens the clipboard's text as a file. If a cell has the focus (`onCell`) and the text is a
   * single number, returns the number instead.
   */
  paste: replies<{ digits: string; isMarkedHex: boolean } | null>()({ onCell: z.boolean() }),
  /**
   * Opens a trace or a list of writes as a file, which is stored in the same way as pasted text.
   */
  openText: replies()({ text: z.string(), name: z.enum(['Trace', 'Writes', 'Broken board']) }),
  /** Reparses a file with new import options. The user must have opened, dropped or pasted it. */
  readAgain: replies<OpenedFile>()({ path: filePath, answers: answersSchema }),
  /** Reopens a file listed in the saved window state. Fails if it has no register values now. */
  reopen: replies<OpenedFile>()({ path: filePath, answers: answersSchema }),
  readAsMap: replies<MapPreview>()({ path: filePath, table: shortText.optional() }),
  copyText: replies()({ text: z.string() }),
  about: replies<string>()({}),
  quit: replies()({}),
};

export type WindowCalls = typeof windowCalls;

export interface WindowEvents extends Omit<EngineEvents, 'inventory'> {
  host: HostState;
  settings: Settings;
  file: OpenedFile;
  rawFile: RawFile;
  log: ExplainedLog;
  /** The result of reading a map file. `key` is the file's `mapKey`. */
  map: { key: string; read: Result<RegisterMap> };
  mapPreview: MapPreview;
  /** The user opened C files, which may be a driver to learn a chip from. */
  sourceFiles: string[];
  ownChips: ChipFile[];
  failure: Failure;
  command: CommandId;
}

/** What the preload script gives the page, as `window.regscope`. */
export interface Bridge {
  request(name: string, payload: unknown): Promise<Result<unknown>>;
  listen(listener: (event: EventOf<WindowEvents>) => void): void;
  openDropped(files: File[]): void;
}
