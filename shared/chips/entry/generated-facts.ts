// Parses and formats the compact lines in the `generated` part of a chip file. The lines are plain
// strings, so they need no parsing until they are used.
import { formatBits, parseBits } from '../../base/bits';
import { refusal } from '../../base/failure';
import { formatSpans, parseSpans, type Span } from '../../model/address-ranges';
import { formatLocation, parseLocation } from '../../model/location';
import type { Field, MapRegister } from '../../model/map/map';

function parseField([bits, name, ...values]: string[]): Field {
  const field: Field = { name: name!, ...parseBits(bits!) };
  if (values.length === 0) return field;
  const pairs = values.map((text) => text.split('=') as [string, string]);
  return { ...field, values: pairs.map(([value, name]) => ({ value: BigInt(value), name })) };
}

export function parseRegisters(lines: readonly string[] = []): MapRegister[] {
  const registers: MapRegister[] = [];
  for (const line of lines) {
    const words = line.trim().split(' ');
    const [location, name, size = '1', order] = words;
    if (name === undefined) continue;
    if (location!.startsWith('[')) {
      if (registers.length === 0) throw refusal(`The field ${name} follows no register`);
      registers.at(-1)!.fields.push(parseField(words));
      continue;
    }
    const register = { name, address: parseLocation(location!), size: Number(size), fields: [] };
    registers.push(order === 'le' ? { ...register, byteOrder: 'little' } : register);
  }
  return registers;
}

function formatField(field: Field): string {
  const values = (field.values ?? []).map(({ value, name }) => `${value}=${name}`);
  return `  ${[formatBits(field), field.name, ...values].join(' ')}`;
}

export function formatRegisters(registers: readonly MapRegister[]): string[] {
  return registers.flatMap(({ address, name, size, byteOrder, fields }) => [
    [formatLocation(address), name, size > 1 && size, byteOrder === 'little' && 'le']
      .filter(Boolean)
      .join(' '),
    ...fields.map(formatField),
  ]);
}

export function parseUsed(lines: readonly string[] = []): Span[] {
  return lines.flatMap((line) => parseSpans(line));
}

/** Breaks words into lines that fit a file's width. */
export function inLines(words: string): string[] {
  return words.match(/\S.{0,89}(?= |$)/g) ?? [];
}

export function formatUsed(spans: readonly Span[]): string[] {
  return inLines(formatSpans(spans).replaceAll(',', ''));
}
