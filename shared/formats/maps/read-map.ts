import { refusal, type FailureError } from '../../base/failure';
import { quote } from '../../base/text';
import type { RegisterMap } from '../../model/map/map';
import type { IgnoredLine } from '../text/ignored-line';
import { cleanPastedText } from '../text/pasted-text';
import { readC } from './c/read-c';
import { findHeader } from './csv/header';
import { readCsv } from './csv/read-csv';
import type { Draft } from './draft/draft';
import { normalise } from './draft/normalise';
import { readJson } from './json/read-json';
import { readSvd } from './svd/read-svd';

export interface MapImport {
  format: string;
  map: RegisterMap;
  ignored: IgnoredLine[];
  /** The addresses of the registers whose width the file does not give, if there are any. */
  unsized?: Set<bigint>;
}

interface MapReader {
  format: string;
  /** Undefined if the text is not of this format. */
  read: (text: string) => Draft | undefined;
}

const KNOWN_FORMATS =
  "A map is a driver's .c or .h file, a CSV table with an address and a name column, CMSIS-SVD, or Regscope's JSON.";
const TRY_THE_HEADER = 'If the driver keeps its registers in a header, open that file.';

function readXml(text: string): Draft | undefined {
  const start = text.trimStart();
  if (!start.startsWith('<')) return undefined;
  if (/<device[\s>]/i.test(text)) return readSvd(start);
  throw refusal('The file is XML or HTML, but not CMSIS-SVD', KNOWN_FORMATS);
}

function readTable(text: string): Draft | undefined {
  const header = findHeader(text);
  return header && readCsv(text, header);
}

function withSign(sign: RegExp, read: (text: string) => Draft): MapReader['read'] {
  return (text) => (sign.test(text) ? read(text) : undefined);
}

/** The first that knows the text reads it, so those with the surest signs come first. */
const READERS: MapReader[] = [
  { format: 'JSON', read: withSign(/^\s*\{\s*("|\}|$)/, readJson) },
  { format: 'SVD', read: readXml },
  { format: 'C', read: withSign(/^[ \t]*#[ \t]*(define[ \t]|include[ \t]*["<])/im, readC) },
  { format: 'CSV', read: readTable },
  { format: 'C', read: withSign(/\benum\b[\w\s]{0,80}\{/, readC) },
];

function readAny(text: string): [format: string, draft: Draft] {
  if (text.trim() === '') throw refusal('The file is empty');
  for (const { format, read } of READERS) {
    const draft = read(text);
    if (draft) return [format, draft];
  }
  throw refusal('The file is not a register map', KNOWN_FORMATS);
}

function nothingUsable(format: string, ignored: IgnoredLine[]): FailureError {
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
  return { format, map, ignored, unsized: draft.unsized.size > 0 ? draft.unsized : undefined };
}
