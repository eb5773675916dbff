import * as z from 'zod';

const whole = z.int().min(0);
const end = z.object({ entity: z.string(), pad: whole });

const formatSchema = z.object({
  code: z.string().describe("A pad's bus code, such as SRGGB10_1X10, or a video node's FourCC"),
  width: whole,
  height: whole,
  field: z.string(),
  colorspace: z.string(),
  stride: whole.optional(),
  imageBytes: whole.optional(),
});

const padSchema = z.object({
  isSink: z.boolean(),
  mustConnect: z.boolean().optional(),
  format: formatSchema.optional(),
  crop: z.string().optional().describe('As media-ctl prints it: (left,top)/WIDTHxHEIGHT'),
  compose: z.string().optional(),
  interval: z.string().optional().describe('Seconds a frame, as a fraction'),
  takes: z
    .array(z.string())
    .optional()
    .describe("Of a sink: its bus codes, or a video node's FourCCs for the code that arrives"),
});

const entitySchema = z.object({
  name: z.string(),
  node: z.string().optional(),
  kind: z.enum(['subdev', 'video']),
  followsLinks: z
    .boolean()
    .optional()
    .describe('A video node whose driver leaves the other formats to the user'),
  error: z.string().optional().describe('Why its formats were not read'),
  pads: z.array(padSchema).max(1024),
});

export const linkSchema = z.object({
  from: end,
  to: end,
  isEnabled: z.boolean(),
  hasSource: z
    .boolean()
    .optional()
    .describe('Of a link that is off: whether a sensor or decoder can be linked to its start'),
});

export const pipelineSchema = z.object({
  device: z.string().optional().describe('The media node; absent if the driver has none'),
  driver: z.string(),
  model: z.string(),
  busInfo: z.string(),
  entities: z.array(entitySchema).max(1024),
  links: z.array(linkSchema).max(16_384),
});

const RECTANGLE = /^\(-?\d{1,9},-?\d{1,9}\)\/\d{1,9}x\d{1,9}$/;
const rectangle = z.string().regex(RECTANGLE).optional();

/** A format to set on a pad, and optionally its rectangles. A video node has only pad 0. */
export const padSettingSchema = end.extend({
  format: formatSchema,
  crop: rectangle,
  compose: rectangle,
});

export type PadSetting = z.output<typeof padSettingSchema>;
export type PadFormat = z.output<typeof formatSchema>;
export type Pad = z.output<typeof padSchema>;
export type PipelineEntity = z.output<typeof entitySchema>;
export type PipelineLink = z.output<typeof linkSchema>;
export type Pipeline = z.output<typeof pipelineSchema>;
