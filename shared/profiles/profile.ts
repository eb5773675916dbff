/** Evenly spaced registers of one width. `last` is the address of the last register. */
export interface RegisterRange {
  first: bigint;
  last: bigint;
  step: number;
  /** The real width in bytes, whatever the driver reports. 0: unknown. */
  size: number;
  /** The page or block, for chips that have several. */
  label?: string;
  /** Safe to address, but not browsed or dumped until asked for: card memory, aliases. */
  onRequest?: boolean;
}

/** Inclusive addresses, with a reason that reads as a clause: "reading it drains a FIFO". */
export interface Hazard {
  first: bigint;
  last: bigint;
  reason: string;
  /** It comes from the user's map or edits, and so can be taken back. */
  fromMap?: boolean;
}

export type Quirk =
  | 'alias'
  | 'align_checked'
  | 'cached'
  | 'fail_errno_in_val'
  | 'fail_garbage'
  | 'fail_zero'
  | 'flags_wrong'
  | 'holes'
  | 'manual_bank'
  | 'mem_unsafe'
  | 'multi_chip'
  | 'nonzero_start'
  | 'paged'
  | 'positive_return'
  | 'power'
  | 'read_effect'
  | 'size_input'
  | 'size_unset'
  | 'size_varies'
  | 'size_wrong'
  | 'unaligned'
  | 'val_partial'
  | 'val_untouched'
  | 'write_dropped'
  | 'write_hidden';

/** What is known of one chip as its driver's debug callbacks present it. */
export interface Profile {
  driver: string;
  kind: 'bridge' | 'subdev';
  /** Matches the name from VIDIOC_DBG_G_CHIP_INFO, which is cut to 31 characters. */
  name: RegExp;
  /** For further bridge chips with generic names: matches the name of bridge 0. */
  firstBridge?: RegExp;
  /** Sorted and disjoint. Every address outside them is refused. */
  ranges: RegisterRange[];
  /** Registers that change the chip when read. Only "Read once" reads them. */
  readHazards?: Hazard[];
  /** Registers that the driver would corrupt or silently not write. Writes are refused. */
  writeHazards?: Hazard[];
  /** Overrides capability flags that promise too much. */
  access?: 'none' | 'write-only';
  /** Reads and writes go to different places, so a read-back says nothing. */
  noReadBack?: boolean;
  quirks: Quirk[];
  /** Whole sentences for the user, about what the quirks do not already say. */
  notes?: string[];
}

export function range(
  first: number,
  last: number,
  options: Partial<Omit<RegisterRange, 'first' | 'last'>> = {},
): RegisterRange {
  return { first: BigInt(first), last: BigInt(last), step: 1, size: 1, ...options };
}

export function hazard(address: number, reason: string, last: number = address): Hazard {
  return { first: BigInt(address), last: BigInt(last), reason };
}
