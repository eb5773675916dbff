// The schema of a chip file, which describes one chip of the library. docs/chip.schema.json is
// generated from it.
import * as z from 'zod';
import { hexString, registerSchema } from '../../model/register-schema';
import { DECLARED_FIGURES, TIMING_ALLOWANCES, TIMING_FIGURES } from '../../model/timing';
import { CHIP_KINDS } from './kinds';
import { QUIRK_NOTES, type Quirk } from './quirks';
import { STEP_LINE } from './sequences';

const text = z.string().min(1);
const sentences = z.array(text).optional();
const flag = (meaning: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean().optional().describe(meaning);
const byteOrder = z.enum(['big', 'little']);
const byteCount = z.int().min(1).max(8);
const page = z.int().min(0).max(0xff);
const SPAN = String.raw`(\w+:)?0x[\da-f]+(-0x[\da-f]+)?`;
const span = z
  .string()
  .regex(new RegExp(`^${SPAN}$`, 'i'))
  .describe('Such as "0x10", "0x10-0x1f" or, on page 2, "2:0x10-0x1f"');

const range = z.strictObject({
  addresses: span,
  step: z.int().min(1).optional().describe('The address distance between registers; 1 if absent'),
  size: z
    .int()
    .min(0)
    .max(8)
    .optional()
    .describe('The register width in bytes; 1 if absent, and 0 if unknown'),
  label: text.optional(),
  browse: z
    .array(z.string().regex(new RegExp(`^${SPAN}( .+)?$`, 'i')))
    .optional()
    .describe(
      'The parts of the range that are shown and dumped by default, in order, each with an optional label after a space; the whole range if absent',
    ),
});

const hazards = z
  .array(
    z.strictObject({
      addresses: span,
      reason: text.describe('Why the access is unsafe, as a clause: "reading it drains a FIFO"'),
      selectsPage: flag(
        'The hazard only protects the page selector, so a sequence may still write the register',
      ),
    }),
  )
  .optional();

const layout = {
  ranges: z
    .array(range)
    .describe(
      'Every address that may be accessed, in order. Leave out addresses that would wrap around or fault',
    ),
  readHazards: hazards.describe(
    'Registers whose reads have side effects. They are read only on request',
  ),
  writeHazards: hazards.describe(
    'Registers for which writes are refused, because a write would corrupt them or be lost',
  ),
  notes: sentences.describe('Whole sentences that are shown to the user'),
};

const i2c = z.strictObject({
  addressBytes: z.int().min(1).max(4),
  byteOrder: byteOrder.describe('The byte order of registers that are wider than a byte'),
  lowHalfFirst: flag('A 32-bit register is sent as two 16-bit halves, the low half first'),
  autoIncrement: z
    .boolean()
    .describe('Allows bursts. Set it only if the driver transfers several registers at once'),
  stopBeforeRead: flag(
    'Send a stop, not a repeated start, between the address and the read, as SCCB needs',
  ),
  preferred: flag("Prefer the I2C route, because the driver's debug callbacks give wrong results"),
  ...layout,
});

const debug = z.strictObject({
  kind: z.enum(['bridge', 'subdev']).optional().describe('subdev if absent'),
  name: text
    .optional()
    .describe(
      'A regular expression for the name from VIDIOC_DBG_G_CHIP_INFO. If absent, the name must be the driver name followed by a bus address',
    ),
  firstBridge: text
    .optional()
    .describe('For a bridge other than bridge 0: a regular expression for the name of bridge 0'),
  access: z
    .enum(['none', 'write-only'])
    .optional()
    .describe('The real access mode, if the driver reports more register access than it supports'),
  noReadBack: flag('A read and a write of the same address reach different registers'),
  quirks: z.array(z.enum(Object.keys(QUIRK_NOTES) as Quirk[])),
  ...layout,
});

const id = z.strictObject({
  address: span,
  size: byteCount,
  byteOrder: byteOrder.optional(),
  expected: z
    .array(hexString)
    .describe('The ID values that the driver accepts; empty if it accepts any'),
  mask: hexString.optional().describe('The bits that the driver compares'),
  isResetValue: flag(
    'The register is not a true ID register, and has this value only after a reset',
  ),
  caveat: text.optional().describe('A sentence on why the right chip might give another value'),
});

const paging = z.strictObject({
  selector: z
    .strictObject({
      address: hexString,
      size: byteCount,
      mask: hexString
        .optional()
        .describe('The bits that select the page. Other bits are never written back'),
      mayBeWriteOnly: flag('The selector is not known to be readable'),
    })
    .optional()
    .describe('The page selector register; absent if each page has its own I2C address'),
  pages: z.array(
    z.strictObject({
      page,
      label: text.optional(),
      code: hexString
        .optional()
        .describe('The selector value for this page, if it differs from the page number'),
      addressAt: hexString
        .optional()
        .describe('The register on page 0 that holds the I2C address of this page'),
      spans: text
        .optional()
        .describe(
          'The address ranges that belong to this page, separated by commas. Other addresses are shared by every page',
        ),
    }),
  ),
  lastPage: page.optional().describe('Pages up to this one can be reached on request'),
  inAddress: flag(
    "The page is encoded in the address from bit 8 up, as the driver's debug callbacks expect",
  ),
});

const generated = z.strictObject({
  source: text.describe("The driver's source files"),
  otherNames: sentences.describe("The chip's other models, compatibles and ACPI IDs"),
  used: sentences.describe(
    'Address ranges that the driver uses or names. They are also browsed by default',
  ),
  registers: sentences.describe(
    'A line "ADDRESS NAME [BYTES [le]]" for each register, and below it "[BITS] NAME [VALUE=NAME...]" for each field',
  ),
  sequences: z
    .array(z.strictObject({ name: text, steps: z.array(z.string().max(1000).regex(STEP_LINE)) }))
    .optional()
    .describe(
      'The driver\'s tables. A step is "5ms" or "ADDRESS=VALUE[/MASK][,be|,le]", with two digits for each byte of the value. The byte order marks a value that spans several registers',
    ),
});

export const chipFileSchema = z
  .strictObject({
    format: z.literal('regscope-chip'),
    version: z.literal(1),
    name: z.string().regex(/^[a-z\d][\w-]*$/),
    kind: z.enum(CHIP_KINDS),
    driver: text.optional().describe("The driver's name, if it differs from the chip's"),
    remarks: sentences.describe('Reasons for these facts, for whoever changes the file'),
    nameParts: sentences.describe(
      'Substrings of the V4L2 name that identify the chip, if it is not on I2C and that name does not begin with `name`',
    ),
    answersAsleep: flag("The driver's runtime suspend leaves the chip powered"),
    id: id.optional().describe('The ID register that the driver reads to identify the chip'),
    i2c: i2c
      .optional()
      .describe(
        'The profile for the I2C route. If the chip has pages, the ranges describe one page',
      ),
    debug: z
      .array(debug)
      .optional()
      .describe('The profiles for the V4L2 debug route: one for each name that the chip has there'),
    paging: paging.optional(),
    timing: z
      .partialRecord(z.enum([...TIMING_FIGURES, ...TIMING_ALLOWANCES]), text)
      .optional()
      .describe(
        'Formulas that compute timing figures from registers. Use lineClocks for a line length that may not be in pixels. rateFactor and the two steps say how a driver may rightly differ from them',
      ),
    misleadingFigures: z
      .array(z.enum(DECLARED_FIGURES))
      .optional()
      .describe(
        'Timing figures that this driver declares with a different meaning from other drivers',
      ),
    registers: z
      .array(registerSchema)
      .optional()
      .describe(
        'Registers that replace the generated ones at the same addresses. Only these can have rules, such as an access mode',
      ),
    generated: generated
      .optional()
      .describe("Written from the driver's source, and written anew when the chip is learnt again"),
  })
  .meta({ title: 'Regscope chip' });

export type ChipFile = z.infer<typeof chipFileSchema>;
