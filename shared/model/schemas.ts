import * as z from 'zod';
import { MAX_DELAY_MS, MAX_REGISTERS } from '../base/limits';
import { locationText, shortText, u64 } from '../base/schemas';
import { FIRST_ADDRESS, LAST_ADDRESS } from './bus-address';
import { LAST_PAGE } from './location';

export const span = z
  .strictObject({ first: u64, last: u64 })
  .refine(({ first, last }) => first <= last, 'the range runs backwards');

const byteMultiple = z.int().min(8).max(64).multipleOf(8);

export const pageNumber = z
  .int()
  .min(0)
  .max(LAST_PAGE)
  .optional()
  .describe('The page that the address is on');

const byteCount = z.int().min(1).max(8);
const bitNumber = z.int().min(0).max(63);

/** The schema fields of a `ValueRef`, except its address. */
export const valueShape = {
  size: byteCount.optional(),
  byteOrder: z.enum(['big', 'little']).optional(),
  bits: z
    .strictObject({ msb: bitNumber, lsb: bitNumber })
    .refine(({ msb, lsb }) => msb >= lsb, 'the bits run backwards')
    .optional(),
};
export const route = z
  .string()
  .regex(/^[a-z0-9]{1,16}$/, 'expected the ID of a route, such as i2c');

const accessRules = {
  access: z.enum(['read-write', 'read-only', 'write-only']).optional(),
  write1Clears: z.boolean().optional(),
};

/** The schema of map registers in the reduced form that `withRulesOnly` returns. */
const mapRegisters = z
  .array(
    z.strictObject({
      name: shortText,
      address: u64,
      size: byteCount,
      byteOrder: valueShape.byteOrder,
      readEffect: shortText.optional(),
      harmlessRead: z.boolean().optional(),
      ...accessRules,
      fields: z.array(
        z.strictObject({ name: shortText, msb: bitNumber, lsb: bitNumber, ...accessRules }),
      ),
    }),
  )
  .max(MAX_REGISTERS);

/** The user's layers on top of a chip's built-in map: a loaded map file, and the user's edits. */
export const mapLayersSchema = z.strictObject({
  loaded: mapRegisters.optional(),
  edits: mapRegisters.optional(),
});

export const chipSettingsSchema = z.strictObject({
  ranges: z.string().max(65_536).optional(),
  step: z.int().min(1).max(4096).optional(),
  addressBits: byteMultiple.optional(),
  valueBits: byteMultiple.optional(),
  byteOrder: z.enum(['big', 'little']).optional(),
  burst: z.boolean().optional(),
  via: route.optional(),
  chip: shortText.optional(),
  pageRegister: z.int().min(0).max(0xffff_ffff).optional(),
  hazards: z
    .array(z.strictObject({ address: locationText, size: byteCount, reason: shortText }))
    .max(MAX_REGISTERS)
    .optional(),
});

export const addedChipsSchema = z
  .array(
    z.strictObject({
      bus: z.int().min(0).max(99_999),
      address: z.int().min(FIRST_ADDRESS).max(LAST_ADDRESS),
      chip: shortText.optional(),
    }),
  )
  .max(256);

export const hostSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('local') }),
  z.strictObject({ kind: z.literal('root') }),
  z.strictObject({ kind: z.literal('demo') }),
  z.strictObject({ kind: z.literal('ssh'), target: shortText, asRoot: z.boolean().optional() }),
  z.strictObject({
    kind: z.literal('command'),
    command: shortText,
    asRoot: z.boolean().optional(),
  }),
]);

export const chipStepSchema = z.union([
  z.strictObject({ delayMs: z.number().min(0).max(MAX_DELAY_MS) }),
  z.strictObject({
    address: u64,
    size: valueShape.size,
    byteOrder: valueShape.byteOrder,
    seenSize: byteCount.optional(),
    value: u64,
    mask: u64.optional(),
    /** This write continues the previous step's bus message, at the address where that one ends. */
    continues: z.boolean().optional(),
    /**
     * Write this multi-register value in one bus message, as the imported file does, even if the
     * chip is not known to auto-increment its register address.
     */
    atOnce: z.boolean().optional(),
    /** Another step of the same sequence, outside this request, also writes this register. */
    repeated: z.boolean().optional(),
    /** The chip that this step writes to, in a sequence for several chips. */
    on: z.strictObject({ key: shortText, name: shortText }).optional(),
  }),
]);
