import type { OverlayState } from './overlay/schema';
import type { Pipeline } from './pipeline/schema';
import type { RegisterBlock } from './register-block';
import type { DelayStep, ValueStep } from './sequence-step';

interface SnapshotSource {
  kernel?: string;
  driver?: string;
  busInfo?: string;
  card?: string;
  /** True for the demo board. */
  simulated?: boolean;
}

export interface SnapshotChip {
  name: string;
  /** Set on a converted dump or sequence, whose `name` need not be a chip's. */
  converted?: { bus?: number; busAddress?: number; addressBits?: number };
  /** Its entry in the library. */
  chip?: string;
  /** The page selector that the user named, as `0x` hex. */
  pageRegister?: string;
  route?: string;
  /** Its runtime-PM state while it was read. */
  power?: string;
  /** What made the values less than certain when they were read. */
  warnings?: string[];
  /** Why a chip of a whole-device snapshot has no registers. */
  omitted?: string;
  /** Values that `regscope read` was asked for by name, as `0x` hex. */
  named?: Record<string, string>;
  /** The values of its V4L2 controls by name, in decimal, if they were asked for. */
  controls?: Record<string, string>;
  /** In address order, each address once. */
  registers: RegisterBlock;
  /** The steps of an exported sequence, whose final values `registers` then holds. */
  sequence?: (ValueStep | DelayStep)[];
}

export interface Snapshot {
  takenAt?: string;
  source: SnapshotSource;
  chips: SnapshotChip[];
  overlays?: OverlayState[];
  pipeline?: Pipeline;
}
