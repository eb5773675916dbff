export type Radix = 10 | 16;

export const LONGEST_NUMBER = 80;

/** Takes `0x1a`, `1Ah`, `$1a`, `8'h1a`, `0b101` and `3'b101`, and bare digits in the given radix. */
export function parseCellNumber(cell: string, radix: Radix | undefined): bigint | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = cell.toLowerCase().replaceAll('_', '').replace('’', "'");
  const marked = /^(?:r?0x|\$|\d*'h)([0-9a-f]+)$|^([0-9a-f]+) ?h$/.exec(text);
  if (marked) return BigInt(`0x${marked[1] ?? marked[2]!}`);
  // In a hex column 0b10 is an address like any other.
  if (radix === 16 && /^[0-9a-f]+$/.test(text)) return BigInt(`0x${text}`);
  const binary = /^(?:0b|\d*'b)([01]+)$/.exec(text)?.[1];
  if (binary !== undefined) return BigInt(`0b${binary}`);
  const decimal = /^\d*'d(\d+)$/.exec(text)?.[1];
  if (decimal !== undefined) return BigInt(decimal);
  return (radix === 10 ? /^\d+$/ : /^\d$/).test(text) ? BigInt(text) : undefined;
}
