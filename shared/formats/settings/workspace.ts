import * as z from 'zod';
import { MAX_NAMES_IN_DUMP } from '../../base/limits';
import { check, checkFormat, parseJson } from '../../base/json';
import { filePath, locationText, shortText } from '../../base/schemas';
import { hostSchema } from '../../model/schemas';
import { MAX_PATTERNS } from '../patterns/pattern';
import { ALL_CHIPS } from '../reading/imported';
import { keptEditsSchema, savedWriteSchema } from './saved-writes';

const FORMAT = 'regscope-workspace';
const VERSION = 1;

/** The schema of an open file's or chip's id, long enough for a file path plus a table name. */
const id = z.string().max(8192);

/** The schema of what the window's main pane shows, such as a chip, a file or the welcome page. */
const placeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('welcome') }),
  z.object({ kind: z.literal('doctor') }),
  z.object({ kind: z.literal('compare') }),
  z.object({ kind: z.literal('bisect') }),
  z.object({ kind: z.literal('card'), key: shortText }),
  z.object({ kind: z.literal('receiver'), key: shortText }),
  z.object({ kind: z.literal('chip'), key: shortText }),
  z.object({ kind: z.literal('file'), path: id, chipIndex: z.int() }),
  z.object({ kind: z.literal('apply'), path: id, chipIndex: z.int() }),
  z.object({ kind: z.literal('overlay'), device: filePath }),
  z.object({ kind: z.literal('savedOverlay'), path: id, index: z.int() }),
  z.object({ kind: z.literal('savedPipeline'), path: id }),
  z.object({ kind: z.literal('report'), path: id }),
]);

export const patternsSchema = z.array(shortText).min(1).max(MAX_PATTERNS);

export const answersSchema = z.strictObject({
  table: shortText.optional(),
  busAddress: z.union([z.int(), z.literal(ALL_CHIPS)]).optional(),
  addressBits: z.int().optional(),
  wordOrder: z.enum(['as-printed', 'swapped']).optional(),
  patterns: patternsSchema.optional(),
  defines: z.array(shortText).max(256).optional(),
  places: z
    .array(
      z.object({
        name: shortText,
        address: shortText,
        size: z.int().min(1).max(8),
        byteOrder: z.enum(['big', 'little']).optional(),
      }),
    )
    .max(MAX_NAMES_IN_DUMP)
    .optional(),
});

const fileSchema = z.object({
  /**
   * The id of the open file. It is unique even when several tables of one file on disk are open.
   */
  path: id,
  name: id,
  /**
   * The path of the file on disk. Pasted text and baselines (a chip's values kept for comparison)
   * are stored as files in the workspace's folder.
   */
  origin: filePath,
  answers: answersSchema,
  /** The key of the chip that the user assigned this file to. */
  chip: shortText.optional(),
  /** The chip library entry that the user chose to describe this file, in place of a live chip. */
  entry: shortText.optional(),
  /** The map file that the user loaded for this file. */
  map: z.object({ path: filePath, table: shortText.optional() }).optional(),
  /** For a sequence that writes several chips: the `Chip.key` for each I2C address in the file. */
  matches: z.record(shortText, shortText).optional(),
});

/** The window state: what is open and what is on screen. */
export const windowStateSchema = z.object({
  hostId: id,
  place: placeSchema,
  cursor: z.object({ sourceId: id, address: locationText }).optional(),
  /** The view that is selected for each chip or file, keyed by its id. */
  views: z.record(id, z.enum(['hex', 'names', 'program', 'trace'])),
  dockTab: z.enum(['watch', 'writes', 'trace']),
  compared: z.object({ a: id, b: id }),
  files: z.array(fileSchema),
});

/** How the window's search for a cause makes and judges its trials. */
const bisectMethodSchema = z.object({
  judge: z.enum(['user', 'frames', 'fps', 'mean', 'register', 'command']),
  /** What the user typed for each kind of judge, such as a range or a command. */
  texts: z.record(shortText, shortText),
  /** The key of the chip whose register is judged, if that is not the chip of the trials. */
  judgeChip: shortText.optional(),
  stream: z.enum(['running', 'restarted', 'none']),
  settlingFrames: shortText,
});

export const savedBisectSchema = z.object({
  hostId: id,
  chip: shortText,
  method: bisectMethodSchema,
  /** In the format of bisect-log.ts. It is checked apart, so that a fault in it costs nothing else. */
  log: z.record(z.string(), z.unknown()),
});

const workspaceSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  host: hostSchema.optional(),
  /** The window state. The key must stay `desk`, because files from released versions use it. */
  desk: windowStateSchema.optional(),
  writes: z.array(savedWriteSchema).optional(),
  keptEdits: keptEditsSchema.optional(),
  bisect: savedBisectSchema.optional(),
});

export type SavedBisect = z.output<typeof savedBisectSchema>;
export type Place = z.output<typeof placeSchema>;
export type RememberedFile = z.output<typeof fileSchema>;
export type WindowState = z.output<typeof windowStateSchema>;
export type SavedWorkspace = z.output<typeof workspaceSchema>;

export const EMPTY_WORKSPACE: SavedWorkspace = { format: FORMAT, version: VERSION };

export function parseWorkspace(text: string): SavedWorkspace {
  const data = parseJson(text);
  checkFormat(data, FORMAT, VERSION);
  return check(workspaceSchema, data);
}
