// The list of writes and the kept edits, as a workspace stores them between runs.
import * as z from 'zod';
import { MAX_KEPT_EDITS, MAX_SAVED_REGISTER_WRITES, MAX_SAVED_WRITES } from '../../base/limits';
import { locationText, shortText } from '../../base/schemas';
import { valueShape } from '../../model/schemas';

const text = z.string().max(8192);
const hexText = z.string().regex(/^0x[0-9a-f]{1,16}$/);

const ofChip = {
  hostId: text,
  chip: shortText,
  chipName: shortText,
  label: shortText,
  /** The value as the window shows it. */
  shown: shortText,
};

const registerEditSchema = z.object({
  ...ofChip,
  address: locationText,
  ...valueShape,
  /** The names in the chip's map, by which the write guard finds its rules. */
  register: shortText.optional(),
  field: shortText.optional(),
  /** The value with each bit in its place in the register, even if only a field is meant. */
  value: hexText,
  /** The bits that are meant. Unset if all are. */
  mask: hexText.optional(),
  /** How the chip was addressed. If that changes, the address may mean another register. */
  addressing: text,
});

const controlEditSchema = z.object({
  ...ofChip,
  control: shortText,
  value: z.string().regex(/^-?\d{1,19}$/),
});

/** All that is needed to make an edit of a register, a field or a V4L2 control again. */
const editSchema = z.union([registerEditSchema, controlEditSchema]);

export const keptEditsSchema = z.array(editSchema).max(MAX_KEPT_EDITS);

export const savedWriteSchema = z.object({
  id: z.int().min(0),
  time: z.number(),
  hostId: text,
  target: text,
  what: text,
  before: text.optional(),
  isBeforeSeen: z.boolean().optional(),
  written: text,
  outcome: text,
  verdict: z.enum(['confirmed', 'differs', 'unchecked', 'failed', 'unknown']),
  overwritten: text.optional(),
  isSequence: z.boolean().optional(),
  walk: z.enum(['undo', 'redo', 'kept']).optional(),
  edit: editSchema.optional(),
  /** The key of the chip whose registers were written. */
  chip: shortText.optional(),
  /**
   * Each register write: its location, its value, its size in bytes, and whether it continued the
   * previous bus message. Unset, though `chip` is set, if there were too many to save.
   */
  registers: z
    .array(z.tuple([locationText, hexText, z.int().min(0).max(8), z.boolean()]))
    .max(MAX_SAVED_REGISTER_WRITES)
    .optional(),
});

export type RegisterEdit = z.output<typeof registerEditSchema>;
export type SavedEdit = z.output<typeof editSchema>;
export type SavedWrite = z.output<typeof savedWriteSchema>;

/**
 * Adds a write to the saved list, or updates it there. Past the limits, the oldest writes are
 * dropped, or lose their registers.
 */
export function withWrite(list: readonly SavedWrite[], write: SavedWrite): SavedWrite[] {
  const newestFirst = [...list.filter(({ id }) => id !== write.id), write]
    .sort((a, b) => b.id - a.id)
    .slice(0, MAX_SAVED_WRITES);
  let room = MAX_SAVED_REGISTER_WRITES;
  return newestFirst
    .map((each) => {
      const needed = each.registers?.length ?? 0;
      if (needed > room) return { ...each, registers: undefined };
      room -= needed;
      return each;
    })
    .reverse();
}
