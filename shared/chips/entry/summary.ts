import type { ChipKind } from './kinds';
import type { ChipFile } from './schema';

/** The part of a chip file that is needed to find the chip by name, without loading the file. */
export interface Summary {
  kind: ChipKind;
  otherNames?: string[];
  nameParts?: string[];
}

export function summaryOf({ kind, generated, nameParts }: ChipFile): Summary {
  return { kind, otherNames: generated?.otherNames, nameParts };
}
