import * as z from 'zod';
import type { Explanation } from '../analysis/controls/explain';
import type { Probe } from '../analysis/probe-facts';
import { CONSENTS, type Failure, type Result } from '../base/failure';
import {
  MAX_FRAME_SIDE,
  MAX_POLL_HZ,
  MAX_REGISTERS,
  MAX_SETTLING_FRAMES,
  MAX_SWEEP_STEPS,
  MAX_TRACED_CHIPS,
  MAX_VISIBLE_REGISTERS,
  MAX_WATCH_HZ,
  MAX_WATCHED,
  MIN_RATE_HZ,
  MAX_OWN_CHIPS,
} from '../base/limits';
import { chipFileSchema } from '../chips/entry/schema';
import { MAX_U64 } from '../base/numbers';
import { filePath, shortText, u64 } from '../base/schemas';
import type { ApplyResult } from '../model/chip-step';
import type { ControlChange, ControlList } from '../model/control';
import type { Observations } from '../model/driver-check';
import type { Inventory } from '../model/inventory';
import type { KernelState } from '../model/kernel-state';
import type { Leftover } from '../model/leftover';
import type { OverlayOutcome } from '../model/overlay/overlay';
import { overlayChangeSchema, type OverlayState } from '../model/overlay/schema';
import type { CaptureNode, Frame, FrameFormat } from '../model/picture/frame';
import type { FrameTick } from '../model/picture/frame-counter';
import { overridesSchema, regionSchema } from '../model/picture/schemas';
import type { SweepResult } from '../model/picture/sweep';
import { linkSchema, padSettingSchema, type Pipeline } from '../model/pipeline/schema';
import type { FormatOutcome, FormatPlan } from '../model/pipeline/set-up';
import type { Reading } from '../model/reading';
import type { RegisterBlock } from '../model/register-block';
import {
  addedChipsSchema,
  chipSettingsSchema,
  chipStepSchema,
  mapLayersSchema,
  route,
  span,
  valueShape,
} from '../model/schemas';
import type { ReceiverReport } from '../model/receivers/receiver-report';
import type { Snapshot } from '../model/snapshot';
import type { DeclaredTiming } from '../model/timing';
import type { TraceEvent } from '../model/trace/event';
import type { WriteResult } from '../model/write-result';
import { type EventOf, type PayloadOf, replies } from './table';

const chipValue = { chip: shortText, address: u64, ...valueShape };
/**
 * How the user referred to a value: `label` is the text for messages, and `register` and `field`
 * are its names in the chip's map.
 */
const valueNames = {
  label: shortText.optional(),
  register: shortText.optional(),
  field: shortText.optional(),
};
/** The risks that the user has confirmed when the write guard asked, such as an EEPROM write. */
const consents = z.array(z.enum(CONSENTS)).max(CONSENTS.length).optional();
const writeRequest = {
  ...chipValue,
  ...valueNames,
  value: u64,
  /** An alternative to `bits`: only the masked bits change, and `value` is already shifted. */
  mask: u64.optional(),
  consents,
  seenSize: z.int().min(0).max(8).optional(),
  /** If set, the write is not read back, and this text is shown as the reason. */
  noReadBack: shortText.optional(),
};
const chipControl = { chip: shortText, id: z.uint32() };
const frameSide = z.int().min(1).max(99_999);
const cardNodes = z.array(filePath).min(1).max(1024);

export const snapshotRequest = {
  job: shortText,
  /** Video nodes whose overlay state is included in the snapshot. */
  overlays: z.array(filePath).max(16).optional(),
  /** Includes each chip's V4L2 controls in the snapshot. */
  controls: z.boolean().optional(),
  /** The nodes of a card whose media pipeline is included in the snapshot. */
  pipelineOf: cardNodes.optional(),
  /** The chips to read. A chip without `spans` is read over its default address ranges. */
  parts: z
    .array(z.strictObject({ chip: shortText, spans: z.array(span).max(MAX_REGISTERS).optional() }))
    .max(1024),
};

/**
 * Every request that the engine accepts. Requests name chips, registers and device nodes, but never
 * ioctls or the user's files.
 */
export const engineCalls = {
  /**
   * Lists cards and chips. With `device`, that node is the only one ever opened. `opens` says which
   * nodes may be opened: by default, those where opening has no known effect on the hardware.
   */
  scan: replies<Inventory>()({
    device: filePath.optional(),
    opens: z.enum(['none', 'harmless', 'all']).optional(),
  }),
  /**
   * Lists the chips that `name` may refer to, opening as few nodes as possible. If there has been
   * no scan yet, it first makes one, limited to `device`. When `name` is BUS:ADDR, `chip` names the
   * library entry to use for that address.
   */
  lookFor: replies<Inventory>()({
    name: shortText,
    via: route.optional(),
    chip: shortText.optional(),
    device: filePath.optional(),
  }),
  /** Updates the list of devices, without reopening nodes that were queried and then closed. */
  refresh: replies<Inventory>()({}),
  /** From now on, sends an `inventory` event whenever a device is added or removed. */
  followDevices: replies()({}),
  /** Opens and queries a card that the scan left closed. */
  openCard: replies<Inventory>()({ node: filePath }),
  /**
   * Closes every node, so that a driver can be unloaded. A later register access reopens only the
   * card that it needs.
   */
  release: replies()({}),
  /** Stops all work and undoes every temporary change. A failed undo is retried for 10 s. */
  undoChanges: replies()({}),
  /** Sets chip settings and maps. `added` replaces the list of I2C chips added by the user. */
  configure: replies<Inventory>()({
    chips: z.record(shortText, chipSettingsSchema),
    added: addedChipsSchema.optional(),
    /** The user's register maps, by chip key. */
    maps: z.record(shortText, mapLayersSchema).optional(),
    /** Replaces the user's chip files, which join the library. */
    ownChips: z
      .array(chipFileSchema)
      .max(MAX_OWN_CHIPS + 1)
      .optional(),
  }),
  /**
   * Keeps a chip powered. The earlier power setting is restored when `keep` is false, or when the
   * engine ends.
   */
  keepPowered: replies()({ chip: shortText, keep: z.boolean() }),
  /** Polls these registers, in place of any earlier list. At rate 0 they are read once. */
  poll: replies()({
    chip: shortText,
    addresses: z.array(u64).max(MAX_VISIBLE_REGISTERS),
    rateHz: z.literal(0).or(z.number().min(MIN_RATE_HZ).max(MAX_POLL_HZ)),
  }),
  stopPoll: replies()({}),
  /** Flow control: the window has drawn the last `samples` event, so the next may be sent. */
  samplesShown: replies()({}),
  /** Reads one register even if that has side effects. */
  readOnce: replies<Reading>()(chipValue),
  /**
   * Samples `items` periodically, in place of any earlier list. The samples arrive in `watched`
   * events that carry `watchId`.
   */
  watch: replies()({
    watchId: z.int(),
    items: z.array(z.strictObject(chipValue)).min(1).max(MAX_WATCHED),
    rateHz: z.number().min(MIN_RATE_HZ).max(MAX_WATCH_HZ),
    count: z.int().positive().optional(),
    /** How long samples are gathered for one batch. */
    batchMs: z.number().min(1).max(1000).optional(),
  }),
  stopWatch: replies()({}),
  /** Flow control: the caller has processed the last `watched` batch, so the next may be sent. */
  watchReceived: replies()({}),
  allowWrites: replies()({ allowed: z.boolean() }),
  /** Asks the write guard whether this chip may be written at all. Accesses no register. */
  checkChip: replies()({ chip: shortText, consents }),
  /** Asks the write guard about a write, and returns its size in bytes. Accesses no register. */
  checkWrite: replies<number>()(writeRequest),
  write: replies<WriteResult>()(writeRequest),
  apply: replies<ApplyResult>()({
    job: shortText,
    chip: shortText,
    steps: z.array(chipStepSchema).max(MAX_REGISTERS),
    verify: z.boolean().optional(),
    consents,
  }),
  /** Reads registers repeatedly, and returns those whose bits changed by themselves. */
  findNoise: replies<{ addresses: BigUint64Array; bits: BigUint64Array }>()({
    job: shortText,
    chip: shortText,
    spans: z.array(span).max(MAX_REGISTERS),
  }),
  readOverlay: replies<OverlayState>()({ device: filePath }),
  changeOverlay: replies<OverlayOutcome>()({ device: filePath, change: overlayChangeSchema }),
  switchOverlay: replies()({ device: filePath, on: z.boolean() }),
  snapshot: replies<Snapshot>()({
    ...snapshotRequest,
    readHazards: z.boolean().optional(),
    /** Tries every register, even if the chip seems dead. */
    keepTrying: z.boolean().optional(),
  }),
  /**
   * Starts a kernel trace, in place of any running one. Accesses no register. Returns the start
   * time on the `Date.now()` clock, and notes on what this kernel cannot trace.
   */
  startTrace: replies<{ startedAt: number; notes: string[] }>()({
    chips: z.array(shortText).min(1).max(MAX_TRACED_CHIPS),
    callers: z.boolean().optional(),
    /** Adds the kernel's messages about the chips and their receivers. */
    messages: z.boolean().optional(),
  }),
  /** Stops the trace, after sending the events that are still buffered. */
  stopTrace: replies()({}),
  /** Traces the probe of the chip's driver, by unbinding the driver and binding it again. */
  traceProbe: replies<Probe>()({ chip: shortText }),
  /**
   * Reports devices that are waiting for a driver, and whether tracing is available. Also removes
   * the trace instances left behind by a Regscope that was killed.
   */
  kernelState: replies<KernelState>()({}),
  /**
   * Lists a chip's V4L2 controls. With `quietly`, skips the values that the driver would have to
   * read from the chip. With `inPassing`, no receiver's node is opened for them.
   */
  listControls: replies<ControlList>()({
    chip: shortText,
    quietly: z.boolean().optional(),
    inPassing: z.boolean().optional(),
  }),
  setControl: replies<ControlChange>()({
    ...chipControl,
    value: z
      .bigint()
      .min(-(2n ** 63n))
      .max(2n ** 63n - 1n),
  }),
  /** Finds the registers behind a control by trying several values, then restores all controls. */
  explainControl: replies<Explanation>()({ ...chipControl, job: shortText }),
  /**
   * Observes how a sensor's driver treats its chip, by setting its controls and modes, and then puts
   * them all back. With `node`, it also streams from that node.
   */
  checkDriver: replies<Observations>()({
    job: shortText,
    chip: shortText,
    node: filePath.optional(),
  }),
  /** Lists the capture nodes, without opening any whose opening is known to affect the hardware. */
  listCaptureNodes: replies<CaptureNode[]>()({}),
  /** Reports which chips currently feed a capture node. Opens only the media device. */
  describeCaptureNode: replies<CaptureNode>()({ node: filePath }),
  /**
   * Reads the media pipeline that is linked to these nodes of one card. Changes nothing, so a node
   * whose driver acts on an open stays closed unless `opens` is set.
   */
  readPipeline: replies<Pipeline>()({ nodes: cardNodes, opens: z.boolean().optional() }),
  /**
   * Works out which formats to set for the user's choice, or with none so that all links agree. It
   * only lists and tries formats, which by V4L2's rules changes nothing.
   */
  planFormats: replies<FormatPlan>()({
    node: filePath,
    code: shortText.optional(),
    size: z.strictObject({ width: frameSide, height: frameSide }).optional(),
    fourcc: shortText.optional(),
  }),
  /** Switches links and then sets formats in the pipeline that feeds `node`, in the order given. */
  setFormats: replies<FormatOutcome>()({
    links: z.array(linkSchema).max(256).optional(),
    node: filePath,
    settings: z.array(padSettingSchema).max(1024),
  }),
  /**
   * From now on, sends `streamStarted` when another program starts a stream on one of these nodes.
   * An empty list ends that. It needs the kernel's trace, and opens no node.
   */
  followStreamStarts: replies()({ nodes: z.array(filePath).max(64) }),
  /**
   * Starts streaming in the node's current format, and stops any earlier stream. Other programs
   * cannot stream from the node meanwhile.
   */
  startStream: replies<FrameFormat>()({ node: filePath }),
  stopStream: replies()({}),
  /**
   * Why the stream from `node` delivers no frames, or null if the receiver does not show why.
   * `seconds` is the time since the last frame, and is needed once there has been one.
   */
  explainNoFrames: replies<Failure | null>()({ node: filePath, seconds: z.number().optional() }),
  /**
   * What the kernel shows about the receiver of `node`. It touches no hardware unless `withStatus`
   * is set, which asks the drivers for VIDIOC_LOG_STATUS.
   */
  inspectReceiver: replies<ReceiverReport>()({
    job: shortText,
    node: filePath,
    withStatus: z.boolean().optional(),
  }),
  /** Adds the receivers' memory-mapped registers to the list of chips. Accesses no register. */
  addReceivers: replies<Inventory>()({}),
  /**
   * Names the board, and returns the kernel's log lines about these chips' cameras, or with no chips
   * about every camera. Touches no hardware.
   */
  describeSystem: replies<SystemFacts>()({
    chips: z.array(shortText).max(1024),
    /** Returns every line of the log. */
    wholeLog: z.boolean().optional(),
  }),
  /** The next frame, or null if the stream ends first. */
  takeFrame: replies<Frame | null>()({
    isCompact: overridesSchema.shape.isCompact,
    /**
     * The subsampling factor, which the engine may raise for a slow link. If unset, the frame has
     * full resolution.
     */
    shrink: z.int().min(1).max(MAX_FRAME_SIDE).optional(),
    stride: overridesSchema.shape.stride,
  }),
  /** Checks that a register may be written with a series of test values. Accesses no register. */
  checkSweep: replies()({ ...chipValue, ...valueNames }),
  /**
   * Sets a register or V4L2 control to each of `values` in turn, measures the running stream at
   * each, and finally restores the original value.
   */
  sweep: replies<SweepResult>()({
    job: shortText,
    chip: shortText,
    target: z.union([
      z.strictObject({ control: z.uint32() }),
      z.strictObject({ address: u64, ...valueShape, ...valueNames }),
    ]),
    values: z
      .array(
        z
          .bigint()
          .min(-(2n ** 63n))
          .max(MAX_U64),
      )
      .min(1)
      .max(MAX_SWEEP_STEPS),
    /** How many frames pass after each write, before the one that is measured. */
    settlingFrames: z.int().min(1).max(MAX_SETTLING_FRAMES),
    region: regionSchema.optional(),
    overrides: overridesSchema.optional(),
  }),
  /**
   * Writes the steps of one trial of a search, which stand until `endTrial`. Each register must be
   * one that can be put back, and is written only if it differs.
   */
  beginTrial: replies()({
    job: shortText,
    chip: shortText,
    steps: z.array(chipStepSchema).max(MAX_REGISTERS),
    /**
     * Set if the steps are a sequence, which is written whole. Of the `restored` registers, those
     * that it changes are put back, even if a reset changed them.
     */
    replay: z.strictObject({ restored: z.array(span).max(MAX_REGISTERS) }).optional(),
  }),
  /**
   * Puts the trial's registers back, and returns how many of them something else had overwritten.
   * Fails as cancelled if they were put back already, as when the stream stopped.
   */
  endTrial: replies<number>()({}),
  /** Notes registers' values before a search restarts the stream, whose driver may overwrite them. */
  noteValues: replies()({
    job: shortText,
    chip: shortText,
    restored: z.array(span).max(MAX_REGISTERS),
    /** The sensor's standby bit, under which the values are written back. */
    standby: z
      .strictObject({ address: u64, ...valueShape, bits: valueShape.bits.unwrap() })
      .optional(),
  }),
  /**
   * Puts the noted values back if the stream still runs, even if writes are off by now. Then other
   * Regscopes may try values on the chip again.
   */
  endSearch: replies()({}),
  /** Lets frames pass, or without a stream as much time. False if the stream gives no frames. */
  settle: replies<boolean>()({ job: shortText, frames: z.int().min(1).max(MAX_SETTLING_FRAMES) }),
  /** Measures a few frames of the running stream. Null if they stop coming. */
  measureStream: replies<StreamFigures | null>()({
    job: shortText,
    mean: z
      .strictObject({ region: regionSchema.optional(), overrides: overridesSchema.optional() })
      .optional(),
  }),
  /** Waits a few seconds for runtime PM to suspend a chip, and returns whether it has. */
  awaitSleep: replies<boolean>()({ job: shortText, chip: shortText }),
  declaredTiming: replies<DeclaredTiming>()({ chip: shortText }),
  /**
   * Measures another program's stream from the kernel's trace, in frames per second. Accesses no
   * register. Returns null if too few frames were seen.
   */
  observeFrameRate: replies<number | null>()({ job: shortText, node: filePath }),
  cancel: replies()({ job: shortText }),
  /** Stops all work and switches writes off. Used when the window's page is loaded again. */
  reset: replies()({}),
  /** Checks that the engine responds. The reply is late while a hardware call is blocking it. */
  ping: replies<{ busy: boolean }>()({}),
};

export type EngineCalls = typeof engineCalls;

export type MapLayers = z.infer<typeof mapLayersSchema>;
export type WriteRequest = PayloadOf<EngineCalls['write']>;
export type FrameRequest = PayloadOf<EngineCalls['takeFrame']>;

export interface SystemFacts {
  board?: string;
  hostName?: string;
  log: Result<{ lines: string[]; hasLostRecords: boolean }>;
}

export interface StreamFigures {
  frames: number;
  damaged: number;
  fps?: number;
  /** The mean pixel value, if it was asked for and a whole frame came. */
  mean?: number;
}

export interface Samples {
  chip: string;
  registers: RegisterBlock;
  /** How long the oldest of these values waited in the engine before it was sent. */
  ageMs: number;
  /** The measured polling rate, in complete passes per second. Unset until it can be measured. */
  achievedHz?: number;
}

export interface WatchBatch {
  watchId: number;
  /** When each sample was taken, in milliseconds on the engine's clock, as is `sentAt`. */
  times: Float64Array;
  sentAt: number;
  /** One row for each sample time, with a column for each item. Valid only where `failed` is 0. */
  values: BigUint64Array;
  failed: Uint8Array;
  /** Each item's last failure in this batch. */
  failures: (Failure | null)[];
  /** The number of sampling periods since the last batch in which no sample was recorded. */
  missed: number;
}

export interface Progress {
  job: string;
  done: number;
  total: number;
}

export interface EngineEvents {
  inventory: Inventory;
  /**
   * Register values for the grid. Read-backs also use this event, so that all values arrive in the
   * order in which they were read.
   */
  samples: Samples;
  watched: WatchBatch;
  /** New trace events. If `failure` is set, the trace has ended. */
  traced: { events: TraceEvent[]; failure?: Failure };
  /**
   * The timestamp of every frame, including frames whose pixels were not fetched. If `failure` is
   * set, the stream has ended.
   */
  streamed: { ticks: FrameTick[]; failure?: Failure };
  /** Another program has started a stream on `node`. With `failure`, no more are reported. */
  streamStarted: { node?: string; failure?: Failure };
  progress: Progress;
}

export type EngineEvent = EventOf<EngineEvents>;

/**
 * Events for the engine's client. With them it can still tell the user what was done to the
 * hardware after the connection to the engine is lost.
 */
export type LinkEvent = EventOf<{
  /** The temporary changes to the hardware that have not been undone yet. */
  pending: Leftover[];
  /** A temporary change could not be undone. */
  left: Failure;
  /** The results of the steps that an `apply` request has run since the previous event. */
  applied: { job: string; progress: ApplyResult };
}>;
