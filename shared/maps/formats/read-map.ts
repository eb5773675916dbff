import type { IgnoredLine } from '../../ignored-line';
import type { RegisterMap } from '../map';
import { normalise } from './normalise';
import { readJson } from './read-json';

export interface MapImport {
  format: 'JSON' | 'C' | 'CSV' | 'SVD';
  map: RegisterMap;
  ignored: IgnoredLine[];
}

export function readMap(text: string): MapImport {
  const draft = readJson(text);
  return { format: 'JSON', map: normalise(draft), ignored: draft.ignored() };
}
