import * as z from 'zod';
import type { Failure } from '../base/failure';
import { MAX_DELAY_MS } from '../base/limits';
import { shortText, u64 } from '../base/schemas';
import { byteCount, valueShape } from './schemas';
import type { RegisterWrite, WriteResult } from './write-result';

export const chipStepSchema = z.union([
  z.strictObject({ delayMs: z.number().min(0).max(MAX_DELAY_MS) }),
  z.strictObject({
    address: u64,
    size: valueShape.size,
    byteOrder: valueShape.byteOrder,
    seenSize: byteCount.optional(),
    value: u64,
    mask: u64.optional(),
    write1Clears: u64.optional(),
    /** It goes on where the step before ends, in the same message. */
    continues: z.boolean().optional(),
    /** The file says that the value is one message, whatever is known of the chip. */
    atOnce: z.boolean().optional(),
    /** A step of the same sequence that is not among these writes the register too. */
    repeated: z.boolean().optional(),
    /** In a sequence for several chips, the one that it is for. */
    on: z.strictObject({ key: shortText, name: shortText }).optional(),
  }),
]);

export type ChipStep = z.output<typeof chipStepSchema>;

export type WriteStep = Exclude<ChipStep, { delayMs: number }>;

type OnChip<T> = T & Pick<WriteStep, 'on'>;

export interface ApplyResult {
  /** The steps before this one are done. After a failure, this one failed or never began. */
  completed: number;
  made: OnChip<RegisterWrite>[];
  /** Writes that read back differently. */
  differing: OnChip<WriteResult>[];
  /** Writes that were taken, but whose read-back failed. */
  unanswered: OnChip<WriteResult>[];
  /** How many writes were not read back at all. */
  unchecked: number;
  /** How many of the file's messages the route could carry only in pieces. */
  split: number;
  failure?: Failure;
}
