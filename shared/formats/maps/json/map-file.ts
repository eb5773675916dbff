import { fromFileRegister, toFileRegister } from '../../../model/map/file-register';
import type { RegisterMap } from '../../../model/map/map';
import type { FileRegister } from '../../../model/register-schema';
import type { MapFile } from './schema';
import { MAP_FORMAT, MAP_VERSION } from './version';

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
