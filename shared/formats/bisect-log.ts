// The saved form of a search for a cause: its plan and its trials so far.
import * as z from 'zod';
import { check, checkFormat } from '../base/json';
import { MAX_CANDIDATES, MAX_DELAY_MS, MAX_REGISTERS, MAX_TRIALS } from '../base/limits';
import { hex } from '../base/numbers';
import { hexText, locationText, shortText } from '../base/schemas';
import { VERDICTS, type BisectLog } from '../model/bisect';
import { formatLocation, parseLocation } from '../model/location';
import { valueShape } from '../model/schemas';

const FORMAT = 'regscope-bisect';
const VERSION = 1;

const inHex = { decode: (text: string) => BigInt(text), encode: (value: bigint) => hex(value) };
const value = z.codec(hexText, z.bigint(), inHex);
const address = z.codec(locationText, z.bigint(), {
  decode: (text) => parseLocation(text),
  encode: (location) => formatLocation(location),
});
/** Up to 64 bits of each candidate may differ, which takes 16 hex digits. */
const bitSet = z.codec(
  z
    .string()
    .max(2 + 16 * MAX_CANDIDATES)
    .regex(/^0x[\da-f]+$/, 'expected a 0x string'),
  z.bigint(),
  inHex,
);
const name = shortText.optional();
const text = z.string().max(8192);

const stepSchema = z.union([
  z.object({ delayMs: z.number().min(0).max(MAX_DELAY_MS) }),
  z.object({
    address,
    size: valueShape.size,
    byteOrder: valueShape.byteOrder,
    seenSize: valueShape.size,
    value,
    mask: value.optional(),
    continues: z.boolean().optional(),
    atOnce: z.boolean().optional(),
  }),
]);

const candidateSchema = z.object({
  address,
  size: z.int().min(0).max(8),
  byteOrder: valueShape.byteOrder,
  name,
  good: value,
  bad: value,
  given: z.object({ good: value, bad: value }).optional(),
});

const logSchema = z.object({
  chip: z.object({ name: shortText, addressing: z.string() }),
  sides: z.object({ good: text, bad: text }),
  candidates: z.array(candidateSchema).max(MAX_CANDIDATES),
  leftOut: z.array(z.object({ address, name, reason: text })).max(MAX_REGISTERS),
  sequence: z.array(stepSchema).max(MAX_REGISTERS).optional(),
  skipped: z.array(z.object({ first: address, last: address })),
  warnings: z.array(text),
  repeats: z.boolean(),
  restarts: z.boolean().optional(),
  trials: z
    .array(
      z.object({
        fixed: bitSet,
        verdict: z.enum(VERDICTS),
        seen: text.optional(),
        overwritten: z.int().min(0).optional(),
      }),
    )
    .max(MAX_TRIALS),
});

/** Returns the log as data for JSON. */
export function encodeBisectLog(log: BisectLog): Record<string, unknown> {
  return { format: FORMAT, version: VERSION, ...z.encode(logSchema, log) };
}

export function decodeBisectLog(data: unknown): BisectLog {
  checkFormat(data, FORMAT, VERSION);
  return check(logSchema, data);
}
