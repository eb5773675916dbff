// Decodes a receiver's status or error register into named bits.
import { extractBits, formatBits, maskOf, setBitsOf } from '../../base/bits';
import { hex } from '../../base/numbers';
import { inRuns } from '../../base/runs';
import type { Symptom } from './symptoms';

export interface StatusField {
  msb: number;
  lsb: number;
  /** What a set bit says, such as "checksum error". */
  says: string;
  /** Unset for a bit that is no error. */
  symptom?: Symptom;
  /** Set if each bit of the field is for one lane or one virtual channel, counted from 0. */
  each?: 'lane' | 'virtual channel';
}

export interface StatusWord {
  name: string;
  fields: StatusField[];
  /** The mask of bits that are known, but are set in normal work and are not worth naming. */
  ordinary?: number;
}

export interface Sign {
  text: string;
  symptom?: Symptom;
}

const DATA_TYPES = new Map([
  [0x12, 'embedded data'],
  [0x18, 'YUV 4:2:0'],
  [0x1e, 'YUV 4:2:2'],
  [0x22, 'RGB565'],
  [0x24, 'RGB888'],
  [0x28, 'RAW6'],
  [0x29, 'RAW7'],
  [0x2a, 'RAW8'],
  [0x2b, 'RAW10'],
  [0x2c, 'RAW12'],
  [0x2d, 'RAW14'],
  [0x2e, 'RAW16'],
]);

/** Names a CSI-2 data type, as include/media/mipi-csi2.h numbers them. */
export function describeDataType(type: number): string {
  const name = DATA_TYPES.get(type);
  return name ? `${hex(type)} (${name})` : hex(type);
}

/** Names the bits that are set. Those that the word does not list are named as unknown. */
export function decodeWord({ fields, ordinary = 0 }: StatusWord, value: bigint): Sign[] {
  const signs = fields.flatMap(({ says, symptom, each, ...bits }): Sign | [] => {
    const numbers = setBitsOf(extractBits(value, bits));
    if (numbers.length === 0) return [];
    const where = each ? ` on ${each}${numbers.length > 1 ? 's' : ''} ${numbers.join(', ')}` : '';
    return { text: says + where, symptom };
  });
  const known = fields.reduce((mask, field) => mask | maskOf(field), BigInt(ordinary));
  const unknown = inRuns(setBitsOf(value & ~known), (before, bit) => bit === before + 1).map(
    (run) => formatBits({ msb: run.at(-1)!, lsb: run[0] }),
  );
  return unknown.length > 0 ? [...signs, { text: `unknown bits ${unknown.join(' ')}` }] : signs;
}
