// The text in which generated facts are kept. It is short, and costs nothing until it is read.
import { formatBits, parseBits } from '../../base/bits';
import { formatSpans, parseSpans, type Span } from '../../model/address-ranges';
import { formatLocation, parseLocation } from '../../model/location';
import type { Field, MapRegister } from '../../model/map/map';

export interface GeneratedFacts {
  /** The files that they were taken from. */
  source: string;
  /** Every address that the driver uses or names, as spans. */
  used: string;
  /**
   * A line `ADDRESS NAME [BYTES [le]]` for each register, and below it one `[BITS] NAME
   * [VALUE=NAME...]` for each field.
   */
  registers: string;
}

function parseField([bits, name, ...values]: string[]): Field {
  const field: Field = { name: name!, ...parseBits(bits!) };
  if (values.length === 0) return field;
  const pairs = values.map((text) => text.split('=') as [string, string]);
  return { ...field, values: pairs.map(([value, name]) => ({ value: BigInt(value), name })) };
}

export function parseRegisters(text: string): MapRegister[] {
  const registers: MapRegister[] = [];
  for (const line of text.split('\n')) {
    const words = line.trim().split(' ');
    const [place, name, size = '1', order] = words;
    if (name === undefined) continue;
    if (place!.startsWith('[')) {
      registers.at(-1)!.fields.push(parseField(words));
      continue;
    }
    const register = { name, address: parseLocation(place!), size: Number(size), fields: [] };
    registers.push(order === 'le' ? { ...register, byteOrder: 'little' } : register);
  }
  return registers;
}

function formatField(field: Field): string {
  const values = (field.values ?? []).map(({ value, name }) => `${value}=${name}`);
  return `  ${[formatBits(field), field.name, ...values].join(' ')}`;
}

export function formatRegisters(registers: readonly MapRegister[]): string {
  const lines = registers.flatMap(({ address, name, size, byteOrder, fields }) => [
    [formatLocation(address), name, size > 1 && size, byteOrder === 'little' && 'le']
      .filter(Boolean)
      .join(' '),
    ...fields.map(formatField),
  ]);
  return lines.join('\n');
}

export function parseUsed(text: string): Span[] {
  return text === '' ? [] : parseSpans(text);
}

export function formatUsed(spans: readonly Span[]): string {
  return formatSpans(spans)
    .replaceAll(',', '')
    .replace(/(.{1,99})(?: |$)/g, '$1\n')
    .trim();
}
