import { refusal, type FailureError } from '../../base/failure';
import { quote } from '../../base/text';
import type { RegisterMap } from '../../model/map/map';
import { WithIncludes, type Beside } from '../c/includes';
import { APPLY_THE_PATCH, asAddedFile } from '../reading/patches';
import { describeLanguage, sourceLanguageOf } from '../reading/source-language';
import type { IgnoredLine } from '../text/ignored-line';
import { cleanPastedText } from '../text/pasted-text';
import { checkSize } from '../text/size-check';
import { findTables } from '../text/tables';
import { readC } from './c/read-c';
import { findColumns } from './csv/header';
import { readCsv } from './csv/read-csv';
import type { Draft } from './draft/draft';
import { normalise } from './draft/normalise';
import { choosePart, type Parts } from './draft/parts';
import { readJson } from './json/read-json';
import { readSvd } from './svd/read-svd';

export interface MapAnswers {
  /** The name of the map, or the number of the page, to read from a file that has several. */
  table?: string;
  defines?: string[];
}

export interface MapImport extends Parts {
  format: string;
  map: RegisterMap;
  ignored: IgnoredLine[];
  /** The addresses of the registers whose width the file does not give, if there are any. */
  unsized?: Set<bigint>;
}

interface MapReader {
  format: string;
  /** Reads the text, or returns undefined if it is not in this format. */
  read: (text: string, answers: MapAnswers) => Draft | undefined;
}

const KNOWN_FORMATS =
  "A map is a driver's .c or .h file, a CSV, Markdown or .xlsx table with an address and a name column, CMSIS-SVD, or Regscope's JSON.";
const TRY_THE_HEADER = 'If the driver keeps its registers in a header, open that file.';

function readXml(text: string): Draft | undefined {
  const start = text.trimStart();
  if (!start.startsWith('<')) return undefined;
  if (/<device[\s>]/i.test(text)) return readSvd(start);
  throw refusal('The file is XML or HTML, but not CMSIS-SVD', KNOWN_FORMATS);
}

function readTable(text: string): Draft | undefined {
  const tables = findTables(text, findColumns);
  return tables.length > 0 ? readCsv(tables) : undefined;
}

function withSign(sign: RegExp, read: MapReader['read']): MapReader['read'] {
  return (text, answers) => (sign.test(text) ? read(text, answers) : undefined);
}

/** The map readers, tried in order until one accepts the text. Stricter tests come first. */
const READERS: MapReader[] = [
  { format: 'JSON', read: withSign(/^\s*\{\s*("|\}|$)/, readJson) },
  { format: 'SVD', read: readXml },
  { format: 'C', read: withSign(/^[ \t]*#[ \t]*(define[ \t]|include[ \t]*["<])/im, readC) },
  { format: 'CSV', read: readTable },
  { format: 'C', read: withSign(/\benum\b[\w\s]{0,80}\{/, readC) },
];

function readAny(text: string, answers: MapAnswers): [format: string, draft: Draft] {
  if (text.trim() === '') throw refusal('The file is empty');
  const language = sourceLanguageOf(text);
  if (language === 'patch') throw refusal('The file is a patch', APPLY_THE_PATCH);
  const readers = language ? READERS.filter(({ format }) => format === 'C') : READERS;
  for (const { format, read } of readers) {
    const draft = read(text, answers);
    if (draft) return [format, draft];
  }
  if (language === 'C') throw nothingUsable(language, []);
  if (language)
    throw refusal(`The file is ${describeLanguage(language)}, not a register map`, KNOWN_FORMATS);
  const [titles] = findTables(text.slice(0, 4096), (cells) =>
    cells.length > 1 && cells.every((cell) => /^[a-z][\w /()#[\]-]{0,40}$/i.test(cell))
      ? cells
      : undefined,
  );
  if (titles)
    throw refusal(
      `The table has no address and name columns. Its titles are ${titles.columns.map(quote).join(', ')}`,
      'Name those columns "Address" and "Name".',
    );
  throw refusal('The file is not a register map', KNOWN_FORMATS);
}

function nothingUsable(format: string, ignored: IgnoredLine[]): FailureError {
  if (format === 'C') return refusal('The C file defines no register addresses', TRY_THE_HEADER);
  const cause = `The ${format} file has no usable registers`;
  const last = ignored.filter(({ line }) => line > 0).at(-1) ?? ignored[0];
  return refusal(last ? `${cause}. For ${quote(last.text)}, ${last.reason}` : cause);
}

/**
 * Reads a map for a preview. Unlike `readMap`, it returns the first map instead of throwing when
 * the file has several with the same addresses.
 */
export function examineMap(text: string, answers: MapAnswers = {}, beside?: Beside): MapImport {
  checkSize(text);
  const source = new WithIncludes(asAddedFile(cleanPastedText(text)), beside);
  const [format, draft] = readAny(source.text, answers);
  const parts = choosePart(draft, answers.table);
  if (parts.mustChoose && answers.table === undefined) choosePart(draft, parts.tables![0]);
  const map = normalise(draft);
  const ignored = draft.ignored().map((each) => ({ ...each, ...source.placeOf(each.line) }));
  // An empty JSON map is valid: the user has not filled it in yet.
  const isBlank = format === 'JSON' && draft.entries.length === 0;
  if (map.registers.length === 0 && !isBlank) throw nothingUsable(format, ignored);
  return {
    format,
    map,
    ignored,
    unsized: draft.unsized.size > 0 ? draft.unsized : undefined,
    ...parts,
  };
}

/** Reads a register map in any known format. The format is detected from the content. */
export function readMap(text: string, answers: MapAnswers = {}, beside?: Beside): MapImport {
  const { tables = [], mustChoose, ...imported } = examineMap(text, answers, beside);
  if (!mustChoose || answers.table !== undefined) return imported;
  throw refusal(
    `The file has several maps with the same addresses: ${tables.map(quote).join(', ')}`,
    'Choose one.',
    'chooseMap',
  );
}
