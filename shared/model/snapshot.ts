import type { FileRegister } from './register-schema';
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
  /**
   * Set if these values come from an imported dump or sequence, with what that file says about the
   * chip. The chip's `name` may then be just a table's or file's name.
   */
  converted?: { bus?: number; busAddress?: number; addressBits?: number };
  /** The name of the chip's entry in the chip library. */
  chip?: string;
  /** The address of the page selector that the user named, as `0x` hex. */
  pageRegister?: string;
  route?: string;
  /** The chip's runtime PM status while it was read. */
  power?: string;
  /** Reasons to doubt the values, recorded when they were read. */
  warnings?: string[];
  /** Why this chip's registers were left out of a snapshot of a whole device. */
  omitted?: string;
  /** The values that `regscope read` was asked for by name, each as `0x` hex. */
  named?: Record<string, string>;
  /** The chip's V4L2 control values by name, in decimal. Set only if they were requested. */
  controls?: Record<string, string>;
  /**
   * The names, fields and notes that the built-in library lacks, for a colleague who opens this.
   */
  names?: FileRegister[];
  /** The chip's registers in address order, without duplicates. */
  registers: RegisterBlock;
  /** The steps of an exported sequence. If set, `registers` holds the sequence's final values. */
  sequence?: (ValueStep | DelayStep)[];
}

export interface Snapshot {
  takenAt?: string;
  source: SnapshotSource;
  chips: SnapshotChip[];
  overlays?: OverlayState[];
  pipeline?: Pipeline;
}
