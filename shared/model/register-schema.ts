// The zod schema of a register entry, shared by map files and chip files.
import * as z from 'zod';
import { pageNumber } from './schemas';

export const hexString = z
  .string('expected a 0x string, such as "0x1f"')
  .regex(/^0[xX][0-9a-fA-F]{1,16}$/, 'expected a 0x string of at most 64 bits');
const name = z.string().min(1);
const bit = z.int().min(0).max(63);
const access = z.enum(['read-write', 'read-only', 'write-only']);

export const fieldSchema = z.object({
  name,
  msb: bit,
  lsb: bit,
  description: z.string().optional(),
  access: access.optional(),
  write1Clears: z.boolean().optional(),
  values: z
    .array(z.object({ value: hexString, name }))
    .optional()
    .describe('Values of the field alone, shifted down'),
});

export const registerSchema = z.object({
  name,
  page: pageNumber,
  address: hexString,
  size: z.int().min(1).max(8).optional().describe('In bytes; 1 if absent'),
  byteOrder: z
    .enum(['big', 'little'])
    .optional()
    .describe('Of a value that is spread over several registers; big if absent'),
  description: z.string().optional(),
  access: access.optional(),
  reset: hexString.optional(),
  readEffect: z
    .string()
    .min(1)
    .optional()
    .describe('Why it must not be read unasked, as a clause: "reading it clears the flags"'),
  harmlessRead: z
    .boolean()
    .optional()
    .describe('Takes back the readEffect that the built-in map gives it'),
  write1Clears: z.boolean().optional().describe('True of every bit'),
  note: z.string().optional(),
  fields: z.array(fieldSchema).optional(),
});

export type FileRegister = z.infer<typeof registerSchema>;
export type FileField = z.infer<typeof fieldSchema>;
