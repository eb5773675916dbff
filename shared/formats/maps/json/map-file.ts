import * as z from 'zod';
import { hex } from '../../../base/numbers';
import type { Field, MapRegister, RegisterMap } from '../../../model/map/map';

export const MAP_FORMAT = 'regscope-map';
export const MAP_VERSION = 1;

const hexString = z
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

/** Only `registers` is required, to keep files that are written by hand short. */
export const mapFileSchema = z
  .object({
    format: z.literal(MAP_FORMAT).optional(),
    version: z.literal(MAP_VERSION).optional(),
    name: z.string().optional(),
    registers: z.array(registerSchema),
  })
  .meta({ title: 'Regscope register map' });

export type MapFile = z.infer<typeof mapFileSchema>;
type FileRegister = z.infer<typeof registerSchema>;
type FileField = z.infer<typeof fieldSchema>;

export function mapJsonSchema(): object {
  return z.toJSONSchema(mapFileSchema, { io: 'input' });
}

function toFileField(field: Field): FileField {
  return {
    name: field.name,
    msb: field.msb,
    lsb: field.lsb,
    description: field.description,
    access: field.access,
    write1Clears: field.write1Clears,
    values: field.values?.map((entry) => ({ value: hex(entry.value), name: entry.name })),
  };
}

function toFileRegister(register: MapRegister): FileRegister {
  return {
    name: register.name,
    address: hex(register.address, register.address > 0xffn ? 2 : 1),
    size: register.size,
    byteOrder: register.byteOrder,
    description: register.description,
    access: register.access,
    reset: register.reset === undefined ? undefined : hex(register.reset, register.size),
    readEffect: register.readEffect,
    harmlessRead: register.harmlessRead,
    write1Clears: register.write1Clears,
    note: register.note,
    fields: register.fields.map(toFileField),
  };
}

export function toMapFile(map: RegisterMap): MapFile {
  const registers = map.registers.map(toFileRegister);
  return { format: MAP_FORMAT, version: MAP_VERSION, name: map.name, registers };
}

function fromFileField({ values, ...details }: FileField): Field {
  if (!values) return details;
  return { ...details, values: values.map((entry) => ({ ...entry, value: BigInt(entry.value) })) };
}

export function fromFileRegister({ reset, ...details }: FileRegister): MapRegister {
  const register: MapRegister = {
    ...details,
    address: BigInt(details.address),
    size: details.size ?? 1,
    fields: (details.fields ?? []).map(fromFileField),
  };
  if (reset !== undefined) register.reset = BigInt(reset);
  return register;
}

export function fromMapFile(file: MapFile): RegisterMap {
  return { name: file.name, registers: file.registers.map(fromFileRegister) };
}

function members(object: object): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${inline(value)}`);
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return `{ ${members(value).join(', ')} }`;
  return JSON.stringify(value);
}

function list(items: string[], indent: string): string {
  if (items.length === 0) return '[]';
  return `[\n${indent}  ${items.join(`,\n${indent}  `)}\n${indent}]`;
}

function registerText({ fields = [], ...details }: FileRegister): string {
  return `{ ${members(details).join(', ')}, "fields": ${list(fields.map(inline), '    ')} }`;
}

/** JSON with one register or field a line, so that `git diff` is useful. */
export function formatMap(map: RegisterMap): string {
  const { registers, ...head } = toMapFile(map);
  const entries = [...members(head), `"registers": ${list(registers.map(registerText), '  ')}`];
  return `{\n  ${entries.join(',\n  ')}\n}\n`;
}
