import * as z from 'zod';
import { registerSchema } from '../../../model/register-schema';
import { MAP_FORMAT, MAP_VERSION } from './version';

/** The schema of a JSON map. Only `registers` is required, to keep hand-written files short. */
export const mapFileSchema = z
  .object({
    format: z.literal(MAP_FORMAT).optional(),
    version: z.literal(MAP_VERSION).optional(),
    name: z.string().optional(),
    registers: z.array(registerSchema),
  })
  .meta({ title: 'Regscope register map' });

export type MapFile = z.infer<typeof mapFileSchema>;

export function mapJsonSchema(): object {
  return z.toJSONSchema(mapFileSchema, { io: 'input' });
}
