import * as z from 'zod';
import { addedChipsSchema, chipSettingsSchema } from './contract/engine';
import { shortText } from './contract/table';
import { check, checkFormat, parseJson } from './json';
import { MAX_POLL_HZ } from './limits';

const FORMAT = 'regscope-settings';
const VERSION = 1;

/** The settings that the page may change directly. */
export const preferenceFields = {
  pollHz: z.number().positive().max(MAX_POLL_HZ),
  /** For each group of panes, each pane's share in percent. */
  panes: z.record(shortText, z.record(shortText, z.number())),
};

const hostSettingsSchema = z.object({
  chips: z.record(shortText, chipSettingsSchema).default({}),
  addedChips: addedChipsSchema.default([]),
});

const settingsSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  pollHz: preferenceFields.pollHz.default(10),
  panes: preferenceFields.panes.default({}),
  window: z
    .object({ width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .default({ width: 1360, height: 840, maximized: false }),
  /** The most recently used first. */
  sshTargets: z.array(shortText).default([]),
  hosts: z.record(shortText, hostSettingsSchema).default({}),
});

export type Settings = z.output<typeof settingsSchema>;
export type HostSettings = z.output<typeof hostSettingsSchema>;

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
