import * as z from 'zod';
import { check, checkFormat, parseJson } from '../../base/json';
import {
  MAX_FORMULAS,
  MAX_POLL_HZ,
  MAX_REMEMBERED_PATTERNS,
  MAX_WATCH_HZ,
  MAX_WATCHED,
  MIN_RATE_HZ,
} from '../../base/limits';
import { filePath, locationText, shortText } from '../../base/schemas';
import { addedChipsSchema, chipSettingsSchema, valueShape } from '../../model/schemas';
import { TIMING_FIGURES } from '../../model/timing';
import { mapFileSchema } from '../maps/json/schema';
import { patternsSchema } from './workspace';

const FORMAT = 'regscope-settings';
const VERSION = 1;

/** The settings that the renderer may change directly. */
export const preferenceFields = {
  pollHz: z.number().min(MIN_RATE_HZ).max(MAX_POLL_HZ),
  watchHz: z.number().min(MIN_RATE_HZ).max(MAX_WATCH_HZ),
  /** The window's split layout: for each group of panes, each pane's size in percent. */
  panes: z.record(shortText, z.record(shortText, z.number())),
  hiddenPanes: z.array(z.enum(['tree', 'inspector', 'dock'])),
  theme: z.enum(['system', 'light', 'dark']),
  /** Whether to show tips on what to try with the demo board. */
  tips: z.boolean(),
  /** Whether an exported snapshot holds the chips' controls too. */
  snapshotControls: z.boolean(),
  /** The user's recent sets of import patterns, such as `wr({address}, {value})`, newest first. */
  patterns: z.array(patternsSchema).max(MAX_REMEMBERED_PATTERNS),
};

const mapChoiceSchema = z.object({
  path: filePath.optional(),
  table: shortText.optional(),
  edits: mapFileSchema.optional(),
});

const watchListSchema = z
  .array(
    z.strictObject({
      chip: shortText,
      chipName: shortText,
      label: shortText,
      address: locationText,
      ...valueShape,
    }),
  )
  .max(MAX_WATCHED);

/** The saved contents of the watch list. */
export const watchFields = {
  watches: watchListSchema,
  /** The display format of each value that is pinned to the watch list, keyed by the value's id. */
  pinFormats: z.record(
    z.string().max(2048),
    z.enum(['hex', 'decimal', 'signed', 'binary', 'named']),
  ),
  formulas: z.array(z.object({ name: shortText, text: shortText })).max(MAX_FORMULAS),
  picturePins: z.array(z.enum(['mean', 'interval'])).max(2),
};

export const timingFormulasSchema = z.partialRecord(z.enum(TIMING_FIGURES), shortText);

const hostSettingsSchema = z.object({
  maps: z.record(shortText, mapChoiceSchema).default({}),
  watches: watchFields.watches.default([]),
  pinFormats: watchFields.pinFormats.default({}),
  formulas: watchFields.formulas.default([]),
  picturePins: watchFields.picturePins.default([]),
  /** The user's formulas for sensor timing (pixel rate, exposure...), keyed by `Chip.key`. */
  timingFormulas: z.record(shortText, timingFormulasSchema).default({}),
  chips: z.record(shortText, chipSettingsSchema).default({}),
  addedChips: addedChipsSchema.default([]),
});

const settingsSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  pollHz: preferenceFields.pollHz.default(10),
  watchHz: preferenceFields.watchHz.default(100),
  panes: preferenceFields.panes.default({}),
  hiddenPanes: preferenceFields.hiddenPanes.default([]),
  theme: preferenceFields.theme.default('system'),
  tips: preferenceFields.tips.default(true),
  snapshotControls: preferenceFields.snapshotControls.default(false),
  patterns: preferenceFields.patterns.default([]),
  window: z
    .object({ width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .default({ width: 1360, height: 840, maximized: false }),
  /** The SSH targets that the user has connected to, the most recent first. */
  sshTargets: z.array(shortText).default([]),
  connectCommands: z.array(shortText).default([]),
  recentFiles: z.array(filePath).default([]),
  /** The folder in which file dialogs open. */
  lastFolder: filePath.optional(),
  hosts: z.record(shortText, hostSettingsSchema).default({}),
});

export type Settings = z.output<typeof settingsSchema>;
export type MapChoice = z.output<typeof mapChoiceSchema>;
export type WatchItem = z.output<typeof watchListSchema>[number];
export type HostSettings = z.output<typeof hostSettingsSchema>;

export type PinFormat = HostSettings['pinFormats'][string];
export type PictureFigure = HostSettings['picturePins'][number];
export type Formula = HostSettings['formulas'][number];

/** Identifies a register map by its file's path and, if the file has several, its table's name. */
export function mapKey({ path, table }: MapChoice): string | undefined {
  return path === undefined || table === undefined ? path : `${path}\n${table}`;
}

export function defaultSettings(): Settings {
  return settingsSchema.parse({ format: FORMAT, version: VERSION });
}

export function settingsOfHost(settings: Settings, hostId: string): HostSettings {
  return settings.hosts[hostId] ?? hostSettingsSchema.parse({});
}

export function parseSettings(text: string): Settings {
  const data = parseJson(text);
  checkFormat(data, FORMAT, VERSION);
  return check(settingsSchema, data);
}
