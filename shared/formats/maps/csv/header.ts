import { refusal } from '../../../base/failure';
import { quote } from '../../../base/text';
import { radixInTitle } from '../../text/cell-number';
import type { TextTable } from '../../text/tables';

/**
 * For each kind of column in a register map table, the titles that it may have. Kinds are tried in
 * order, on titles that are in lower case and stripped of units and punctuation.
 */
const TITLES = {
  address:
    /^(reg(ister)? ?)?(sub ?)?(addr(ess)?|adr|offset|addr(ess)? offset|offset addr(ess)?|index)$/,
  name: /^((reg(ister)? ?)?name|mnemonic|symbol|acronym)$/,
  register: /^reg(ister)?$/,
  field: /^((bit ?)?fields?( ?names?)?|bits? ?names?)$/,
  bits: /^(bits?|bit s|bit ?(range|position|pos|no|number|offset)s?|range|position)$/,
  msb: /^(msb|high bit|bit high|end bit)$/,
  lsb: /^(lsb|low bit|bit low|start bit)$/,
  size: /^(reg(ister)? |bit )?(size|width|length|bytes)$/,
  access: /^(r ?w|rd wr|read write|access( type| mode)?|type|attr(ibutes?)?)$/,
  reset: /^(default|reset|por|init(ial)?|power on)( ?val(ue)?)?$/,
  description:
    /^(((reg(ister)?|field|bit) )?desc(ription)?|function|comments?|notes?|meaning|remarks?|details)$/,
  page: /^(page|bank)( (no|num|number|id))?$/,
  map: /^((reg(ister)?|sub|i c) ?)?map( name)?$/,
} as const;

export type Column = keyof typeof TITLES;

type Columns = Partial<Record<Column, number>>;

export type MapTable = TextTable<Columns>;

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

/** Finds each column's meaning from its title. Undefined without an address and a name column. */
export function findColumns(titles: string[]): Columns | undefined {
  const kinds = titles.map(columnOf);
  // A "Register" column holds addresses, unless the table has another address column. Then it holds
  // register names, and a "Name" column beside it may hold field names.
  const register = kinds.indexOf('register');
  if (register !== -1 && !kinds.includes('address')) kinds[register] = 'address';
  else if (register !== -1) {
    const name = kinds.indexOf('name');
    const hasFields = kinds.includes('bits') && !kinds.includes('field');
    if (name !== -1 && hasFields) kinds[name] = 'field';
    if (name === -1 || hasFields) kinds[register] = 'name';
  }
  if (!kinds.includes('address') || !kinds.includes('name')) return undefined;
  const columns: Columns = {};
  for (const [index, kind] of kinds.entries()) {
    if (kind && kind !== 'register') columns[kind] ??= index;
  }
  return { ...columns, address: pickAddress(titles, kinds) };
}
