import * as z from 'zod';
import { MAX_FRAME_BYTES, MAX_FRAME_SIDE, MAX_SHIFT } from '../../base/limits';
import { BAYER_ORDERS } from './layouts';

const coordinate = z.int().min(0).max(MAX_FRAME_SIDE);

export const regionSchema = z.strictObject({
  left: coordinate,
  top: coordinate,
  width: coordinate.min(1),
  height: coordinate.min(1),
});

export const overridesSchema = z.strictObject({
  order: z.enum(BAYER_ORDERS).optional(),
  shift: z.int().min(-MAX_SHIFT).max(MAX_SHIFT).optional(),
  swapsBytes: z.boolean().optional(),
  stride: z.int().min(1).max(MAX_FRAME_BYTES).optional(),
  isCompact: z.boolean().optional(),
});
