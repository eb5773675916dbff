import { hex } from '../../../base/numbers';
import { addressOf, toLocationJson } from '../../../model/location';
import { fromFileRegister } from '../../../model/map/file-register';
import type { Field, MapRegister, RegisterMap } from '../../../model/map/map';
import type { FileField, FileRegister } from '../../../model/map/register-schema';
import type { MapFile } from './schema';
import { MAP_FORMAT, MAP_VERSION } from './version';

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

export function toFileRegister(register: MapRegister): FileRegister {
  return {
    name: register.name,
    ...toLocationJson(register.address, addressOf(register.address) > 0xffn ? 2 : 1),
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

/** Formats a map as JSON with one register or field per line, so that `git diff` is useful. */
export function formatMap(map: RegisterMap): string {
  const { registers, ...head } = toMapFile(map);
  const entries = [...members(head), `"registers": ${list(registers.map(registerText), '  ')}`];
  return `{\n  ${entries.join(',\n  ')}\n}\n`;
}
