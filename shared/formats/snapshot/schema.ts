import * as z from 'zod';
import { hexText } from '../../base/schemas';
import { registerSchema as namedRegisterSchema } from '../../model/register-schema';
import { overlayStateSchema } from '../../model/overlay/schema';
import { pipelineSchema } from '../../model/pipeline/schema';
import { pageNumber } from '../../model/schemas';
import { stepSchema } from './sequence';
import { SNAPSHOT_FORMAT, SNAPSHOT_VERSION } from './version';

export const registerSchema = z
  .looseObject({
    page: pageNumber,
    address: hexText,
    size: z.int().min(0).max(8).optional().describe('Width in bytes; absent or 0 if unknown'),
    value: hexText.optional(),
    error: z.string().min(1).optional().describe('The errno of a failed read'),
    skipped: z.string().min(1).optional().describe('Why the register was not read'),
  })
  .refine(
    ({ value, error, skipped }) =>
      [value, error, skipped].filter((key) => key !== undefined).length === 1,
    'expected exactly one of "value", "error" and "skipped"',
  )
  .meta({ oneOf: [{ required: ['value'] }, { required: ['error'] }, { required: ['skipped'] }] });

/**
 * The schema of a snapshot file. The register and step schemas are parameters, so that the reader
 * can validate those items one at a time and stop at the first error in a large file.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- zod infers it
export function snapshotSchema<Register extends z.ZodType, Step extends z.ZodType>(
  register: Register,
  step: Step,
) {
  return z
    .looseObject({
      format: z.literal(SNAPSHOT_FORMAT),
      version: z.literal(SNAPSHOT_VERSION),
      takenAt: z.string().optional().describe('When reading began, in ISO 8601'),
      source: z
        .looseObject({
          kernel: z.string().optional(),
          driver: z.string().optional(),
          busInfo: z.string().optional(),
          card: z.string().optional(),
          simulated: z.boolean().optional().describe('True for the demo board'),
        })
        .optional(),
      overlays: z.array(overlayStateSchema).optional(),
      pipeline: pipelineSchema.optional(),
      chips: z.array(
        z.looseObject({
          name: z.string(),
          converted: z
            .object({
              bus: z.int().min(0),
              busAddress: z.int().min(0).max(127),
              addressBits: z.int().min(8).max(64),
            })
            .partial()
            .optional()
            .describe('Set on a converted dump or sequence: whom it was for'),
          chip: z.string().optional().describe('Its entry in the library, such as imx219'),
          pageRegister: hexText.optional().describe('The page selector that the user named'),
          route: z.string().optional(),
          power: z
            .string()
            .optional()
            .describe('The runtime-PM state, such as active or suspended'),
          warnings: z.array(z.string()).optional().describe('Driver quirks that affect the values'),
          omitted: z.string().optional().describe('Why the chip has no registers here'),
          named: z
            .record(z.string(), hexText)
            .optional()
            .describe('Values that were asked for by name'),
          controls: z
            .record(z.string(), z.string().regex(/^-?\d{1,20}$/))
            .optional()
            .describe('V4L2 controls by name, in decimal'),
          names: z
            .array(namedRegisterSchema)
            .optional()
            .describe('Names, fields and notes that the built-in library lacks, as in a map file'),
          registers: z.array(register),
          sequence: z
            .array(step)
            .optional()
            .describe('Writes and delays in order; the registers are then their final values'),
        }),
      ),
    })
    .meta({ title: 'Regscope snapshot' });
}

export function snapshotJsonSchema(): object {
  return z.toJSONSchema(snapshotSchema(registerSchema, stepSchema));
}
