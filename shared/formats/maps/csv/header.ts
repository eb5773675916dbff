import { refusal } from '../../../base/failure';
import { quote } from '../../../base/text';
import { splitCells } from '../../text/csv-records';

/** Tried in order, on a title in lower case without its unit and punctuation. */
const TITLES = {
  address: /^(reg(ister)? ?)?(sub ?)?(addr(ess)?|adr|offset|address offset|index)$/,
  name: /^((reg(ister)? ?)?name|mnemonic|symbol|acronym)$/,
  register: /^reg(ister)?$/,
  field: /^((bit ?)?fields?( ?names?)?|bits? ?names?)$/,
  bits: /^(bits?|bit s|bit ?(range|position|pos|no|number|offset)s?|range|position)$/,
  msb: /^(msb|high bit|bit high|end bit)$/,
  lsb: /^(lsb|low bit|bit low|start bit)$/,
  size: /^(reg(ister)? |bit )?(size|width|length|bytes)$/,
  access: /^(r ?w|rd wr|read write|access( type| mode)?|type|attr(ibutes?)?)$/,
  reset: /^(default|reset|por|init(ial)?|power on)( ?val(ue)?)?$/,
  description: /^(desc(ription)?|function|comments?|notes?|meaning|remarks?|details)$/,
  page: /^(page|bank)$/,
} as const;

export type Column = keyof typeof TITLES;

export interface Header {
  line: number;
  delimiter: string;
  titles: string[];
  columns: Partial<Record<Column, number>>;
  /** Where the rows begin in the text. */
  end: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_LENGTH = 65_536;
const SEARCHED_LINES = 100;

export function radixInTitle(title: string): 10 | 16 | undefined {
  if (/(?<![a-z])hex(adecimal)?\b|\(h\)|0x/i.test(title)) return 16;
  return /(?<![a-z])dec(imal)?\b/i.test(title) ? 10 : undefined;
}

function columnOf(title: string): Column | undefined {
  const words = title.toLowerCase().replace(/\([^()]*\)|\[[^[\]]*\]|[^a-z]/g, ' ');
  const bare = words.replace(/\b(in )?(hex|hexadecimal|dec|decimal)\b|\bin (bits|bytes)\b/g, '');
  const key = bare.replace(/ +/g, ' ').trim();
  if (key === '' && radixInTitle(title)) return 'address';
  return (Object.keys(TITLES) as Column[]).find((column) => TITLES[column].test(key));
}

function pickAddress(titles: string[], kinds: (Column | undefined)[]): number {
  const all = [...kinds.keys()].filter((index) => kinds[index] === 'address');
  const meant = all.filter((index) => !/index/i.test(titles[index]!));
  const hex = all.filter((index) => radixInTitle(titles[index]!) === 16);
  const best = [all, hex, meant].find((list) => list.length === 1);
  if (best) return best[0]!;
  const [first = '', second = ''] = all.map((index) => quote(titles[index]!));
  throw refusal(`Both ${first} and ${second} could be the address column`, 'Rename one of them.');
}

function findColumns(titles: string[]): Header['columns'] | undefined {
  const kinds = titles.map(columnOf);
  // "Register" is the name beside an address, and the address beside a name.
  const register = kinds.indexOf('register');
  if (register !== -1 && !kinds.includes('address')) kinds[register] = 'address';
  else if (register !== -1) {
    const name = kinds.indexOf('name');
    const hasFields = kinds.includes('bits') && !kinds.includes('field');
    if (name !== -1 && hasFields) kinds[name] = 'field';
    if (name === -1 || hasFields) kinds[register] = 'name';
  }
  if (!kinds.includes('address') || !kinds.includes('name')) return undefined;
  const columns: Header['columns'] = {};
  for (const [index, kind] of kinds.entries()) {
    if (kind && kind !== 'register') columns[kind] ??= index;
  }
  return { ...columns, address: pickAddress(titles, kinds) };
}

/** The first line that names an address column and a name column. Titles may stand above it. */
export function findHeader(text: string): Header | undefined {
  const lines = text.slice(0, SEARCHED_LENGTH).split('\n', SEARCHED_LINES);
  let end = 0;
  for (const [index, line] of lines.entries()) {
    end += line.length + 1;
    for (const delimiter of DELIMITERS) {
      const titles = splitCells(line, delimiter) ?? [];
      const columns = findColumns(titles);
      if (columns) return { line: index + 1, delimiter, titles, columns, end };
    }
  }
  return undefined;
}
