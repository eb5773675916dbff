import * as z from 'zod';
import type { CommandId } from '../commands';
import type { Failure, Result } from '../failure';
import type { HostState } from '../host';
import { MAX_FILE_BYTES } from '../limits';
import type { Inventory } from '../model';
import type { Tally } from '../registers';
import { preferenceFields, type Settings } from '../settings';
import type { Snapshot } from '../snapshot/snapshot';
import {
  addedChipsSchema,
  chipSettingsSchema,
  engineCalls,
  snapshotRequest,
  type EngineEvents,
} from './engine';
import { replies, shortText, type EventOf } from './table';

export interface OpenedFile {
  path: string;
  name: string;
  snapshot: Snapshot;
}

const hostSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('local') }),
  z.strictObject({ kind: z.literal('root') }),
  z.strictObject({ kind: z.literal('demo') }),
  z.strictObject({ kind: z.literal('ssh'), target: shortText }),
]);

/** Requests that the main process hands on to the engine unchanged. */
export const forwardedCalls = {
  refresh: engineCalls.refresh,
  openRadio: engineCalls.openRadio,
  release: engineCalls.release,
  keepPowered: engineCalls.keepPowered,
  poll: engineCalls.poll,
  stopPoll: engineCalls.stopPoll,
  samplesShown: engineCalls.samplesShown,
  readOnce: engineCalls.readOnce,
  allowWrites: engineCalls.allowWrites,
  write: engineCalls.write,
  readOverlay: engineCalls.readOverlay,
  changeOverlay: engineCalls.changeOverlay,
  switchOverlay: engineCalls.switchOverlay,
  cancel: engineCalls.cancel,
};

/** Everything the page can ask. It never names a file: the user does, in a dialog or by a drop. */
export const windowCalls = {
  ...forwardedCalls,
  /** The page has loaded, or loaded again. */
  start: replies<{ settings: Settings; host: HostState }>()({}),
  connect: replies()({ host: hostSchema }),
  rescan: replies()({}),
  configureChip: replies()({ chip: shortText, settings: chipSettingsSchema }),
  setAddedChips: replies<Inventory>()({ added: addedChipsSchema }),
  savePreferences: replies()(z.object(preferenceFields).partial().shape),
  /** Null if the user left the dialog. */
  exportSnapshot: replies<{ path: string; tally: Tally; omitted: string[] } | null>()({
    ...snapshotRequest,
    name: shortText,
  }),
  chooseFiles: replies()({}),
  copyText: replies()({ text: z.string().max(MAX_FILE_BYTES) }),
  quit: replies()({}),
};

export type WindowCalls = typeof windowCalls;

export interface WindowEvents extends Omit<EngineEvents, 'inventory'> {
  host: HostState;
  settings: Settings;
  file: OpenedFile;
  failure: Failure;
  command: CommandId;
}

/** What the preload script gives the page, as `window.regscope`. */
export interface Bridge {
  request(name: string, payload: unknown): Promise<Result<unknown>>;
  listen(listener: (event: EventOf<WindowEvents>) => void): void;
  openDropped(files: File[]): void;
}
