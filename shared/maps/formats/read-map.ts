import { refusal, type FailureError } from '../../failure';
import type { IgnoredLine } from '../../ignored-line';
import { cleanPastedText } from '../../pasted-text';
import { quote } from '../../text';
import type { RegisterMap } from '../map';
import { readC } from './c/read-c';
import { findHeader } from './csv/header';
import { readCsv } from './csv/read-csv';
import type { Draft } from './draft';
import { normalise } from './normalise';
import { readJson } from './read-json';
import { readSvd } from './svd/read-svd';

export interface MapImport {
  format: 'JSON' | 'C' | 'CSV' | 'SVD';
  map: RegisterMap;
  ignored: IgnoredLine[];
}

type Format = MapImport['format'];

const KNOWN_FORMATS =
  "A map is a driver's .c or .h file, a CSV table with an address and a name column, CMSIS-SVD, or Regscope's JSON.";
const TRY_THE_HEADER = 'If the driver keeps its registers in a header, open that file.';

function readAny(text: string): [Format, Draft] {
  const start = text.trimStart();
  if (start === '') throw refusal('The file is empty');
  if (/^\{\s*("|\}|$)/.test(start)) return ['JSON', readJson(text)];
  if (start.startsWith('<')) {
    if (/<device[\s>]/i.test(text)) return ['SVD', readSvd(start)];
    throw refusal('The file is XML or HTML, but not CMSIS-SVD', KNOWN_FORMATS);
  }
  if (/^[ \t]*#[ \t]*(define[ \t]|include[ \t]*["<])/im.test(text)) return ['C', readC(text)];
  const header = findHeader(text);
  if (header) return ['CSV', readCsv(text, header)];
  if (/\benum\b[\w\s]{0,80}\{/.test(text)) return ['C', readC(text)];
  throw refusal('The file is not a register map', KNOWN_FORMATS);
}

function nothingUsable(format: Format, ignored: IgnoredLine[]): FailureError {
  if (format === 'C') return refusal('The C file defines no register addresses', TRY_THE_HEADER);
  const cause = `The ${format} file has no usable registers`;
  const last = ignored.filter(({ line }) => line > 0).at(-1) ?? ignored[0];
  return refusal(last ? `${cause}. For ${quote(last.text)}, ${last.reason}` : cause);
}

/** Reads a map of any known format, which is told by the content. */
export function readMap(text: string): MapImport {
  const [format, draft] = readAny(cleanPastedText(text));
  const map = normalise(draft);
  const ignored = draft.ignored();
  // An empty map of Regscope's own is one that the user has yet to fill.
  const isBlank = format === 'JSON' && draft.entries.length === 0;
  if (map.registers.length === 0 && !isBlank) throw nothingUsable(format, ignored);
  return { format, map, ignored };
}
