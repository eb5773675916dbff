import type { LayoutFacts } from '../../model/address-layout';

export type Quirk =
  | 'alias'
  | 'align_checked'
  | 'cached'
  | 'fail_errno_in_val'
  | 'fail_garbage'
  | 'fail_zero'
  | 'flags_wrong'
  | 'holes'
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
export interface Profile extends LayoutFacts {
  driver: string;
  kind: 'bridge' | 'subdev';
  /** Matches the name from VIDIOC_DBG_G_CHIP_INFO, which is cut to 31 characters. */
  name: RegExp;
  /** For further bridge chips with generic names: matches the name of bridge 0. */
  firstBridge?: RegExp;
  /** Overrides capability flags that promise too much. */
  access?: 'none' | 'write-only';
  /** Reads and writes go to different places, so a read-back says nothing. */
  noReadBack?: boolean;
  quirks: Quirk[];
  /** Whole sentences for the user, about what the quirks do not already say. */
  notes?: string[];
}
