import * as z from 'zod';
import { FIRST_ADDRESS, LAST_ADDRESS } from '../i2c';
import { MAX_POLL_HZ, MAX_REGISTERS, MAX_VISIBLE_REGISTERS } from '../limits';
import type { Inventory } from '../model';
import type { OverlayOutcome } from '../overlay/overlay';
import { overlayChangeSchema, type OverlayState } from '../overlay/schema';
import type { Reading, RegisterBlock } from '../registers';
import type { Snapshot } from '../snapshot/snapshot';
import type { WriteResult } from '../writes';
import { filePath, replies, shortText, span, u64 } from './table';

const byteMultiple = z.int().min(8).max(64).multipleOf(8);

export const chipSettingsSchema = z.strictObject({
  ranges: z.string().max(4096).optional(),
  step: z.int().min(1).max(4096).optional(),
  addressBits: byteMultiple.optional(),
  valueBits: byteMultiple.optional(),
  byteOrder: z.enum(['big', 'little']).optional(),
  burst: z.boolean().optional(),
  via: z.enum(['v4l2', 'i2c']).optional(),
});

export const addedChipsSchema = z
  .array(
    z.strictObject({
      bus: z.int().min(0).max(99_999),
      address: z.int().min(FIRST_ADDRESS).max(LAST_ADDRESS),
    }),
  )
  .max(256);

export const snapshotRequest = {
  job: shortText,
  /** Nodes whose overlay state goes in too. */
  overlays: z.array(filePath).max(16).optional(),
  /** A part without spans takes the chip's own ranges. */
  parts: z
    .array(z.strictObject({ chip: shortText, spans: z.array(span).max(MAX_REGISTERS).optional() }))
    .max(1024),
};

/** Everything the engine can be asked. It names chips and registers, never ioctls or files. */
export const engineCalls = {
  /** Lists cards and chips. With `device`, that node is the only one ever opened. */
  scan: replies<Inventory>()({ device: filePath.optional() }),
  /** Looks for changes, without opening again what is known and closed. */
  refresh: replies<Inventory>()({}),
  /** Sends `inventory` from now on when devices come and go. */
  followDevices: replies()({}),
  openRadio: replies<Inventory>()({ node: filePath }),
  /** Closes every node, so that a driver can be unloaded. The next access opens it again. */
  release: replies()({}),
  /** `added` replaces the list of I2C chips that the user has named. */
  configure: replies<Inventory>()({
    chips: z.record(shortText, chipSettingsSchema),
    added: addedChipsSchema.optional(),
  }),
  /** The earlier setting comes back when this is undone, or when the engine ends. */
  keepPowered: replies()({ chip: shortText, keep: z.boolean() }),
  /** Replaces the current poll. At rate 0 the registers are read one time. */
  poll: replies()({
    chip: shortText,
    addresses: z.array(u64).max(MAX_VISIBLE_REGISTERS),
    rateHz: z.number().min(0).max(MAX_POLL_HZ),
  }),
  stopPoll: replies()({}),
  /** The last `samples` are on screen, so more may follow. */
  samplesShown: replies()({}),
  /** Reads one register even if that has side effects. */
  readOnce: replies<Reading>()({ chip: shortText, address: u64 }),
  allowWrites: replies()({ allowed: z.boolean() }),
  write: replies<WriteResult>()({
    chip: shortText,
    address: u64,
    value: u64,
    eepromConfirmed: z.boolean().optional(),
    seenSize: z.int().min(0).max(8).optional(),
  }),
  readOverlay: replies<OverlayState>()({ device: filePath }),
  changeOverlay: replies<OverlayOutcome>()({ device: filePath, change: overlayChangeSchema }),
  switchOverlay: replies()({ device: filePath, on: z.boolean() }),
  snapshot: replies<Snapshot>()({ ...snapshotRequest, readHazards: z.boolean().optional() }),
  cancel: replies()({ job: shortText }),
  /** Stops all reading and switches writes off, for a page that starts afresh. */
  reset: replies()({}),
  /** Answered as soon as no hardware call is in the way. */
  ping: replies()({}),
};

export type EngineCalls = typeof engineCalls;

export interface Samples {
  chip: string;
  registers: RegisterBlock;
  /** How long the oldest of them waited to be sent. */
  ageMs: number;
  /** Complete passes per second, once that can be measured. */
  achievedHz?: number;
}

export interface Progress {
  job: string;
  done: number;
  total: number;
}

export interface EngineEvents {
  inventory: Inventory;
  /** All values for the grid come this way, read-backs too, so they arrive in the order read. */
  samples: Samples;
  progress: Progress;
}
