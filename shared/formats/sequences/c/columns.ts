import { quote } from '../../../base/text';
import { NOT_A_TABLE } from '../../reading/format';
import type { CArray } from './arrays';

export const ADDRESS_NAME =
  'reg(?:ister)?(?:_?(?:addr(?:ess)?|num|no|id|offset))?|(?:sub_?)?addr(?:ess)?';
export const VALUE_NAME = '(?:reg_?)?(?:val(?:ue)?|data|def)';

const ROLES = {
  address: new RegExp(`^(?:${ADDRESS_NAME}|idx|offset)$`),
  value: new RegExp(`^(?:${VALUE_NAME})$`),
  mask: /^(?:bit_?|data_?|reg_?)?mask$/,
  delayMs: /^(?:(?:delay|wait|sleep)(?:_?ms)?|ms_?(?:delay|wait))$/,
  delayUs: /^(?:(?:delay|wait|sleep)_?us|us_?(?:delay|wait))$/,
  size: /^(?:(?:data_?|val_?)?(?:len|length|size|width)|bytes)$/,
  /** A column that says what the row does, with a name such as TOK_WRITE. */
  action: /^(?:token|type|op|cmd|flags?)$/,
  isWideAddress: /^(?:is_?)?(?:reg_?)?addr_?(?:is_?)?16(?:_?bits?)?$/,
  addressSize: /^(?:reg_?)?addr(?:ess)?_?(?:len|length|size|width|bytes)$/,
  page: /^(?:page|bank)$/,
  chip: /^(?:slave|(?:slave|i2c|dev|device|chip)_?(?:addr(?:ess)?|id))$/,
};

/** What a table column holds. `high` is the high byte of an address split over two columns. */
export type Role = keyof typeof ROLES | 'high';

export interface Column {
  name: string;
  role?: Role;
  /** The width of the column's C type in bits, if known. */
  bits?: number;
}

/** The layout of the rows in a C register table. */
export interface Layout {
  /** Unset if the row struct is not defined in this file. */
  columns?: Column[];
  /**
   * True for a kernel struct such as Linux's `reg_sequence` or Zephyr's `video_reg`. The kernel's
   * helpers take a row count for these tables, so they need no end or delay markers.
   */
  isKernelType?: boolean;
  /** True if the array is a flat list of numbers, with no braces around each row. */
  isFlat?: boolean;
}

const KERNEL_TYPES = new Map([
  ['cci_reg_sequence', 'u32 reg; u64 val;'],
  ['reg_sequence', 'u32 reg; u32 def; u32 delay_us;'],
  ['reg_default', 'u32 reg; u32 def;'],
  ['video_reg', 'u32 addr; u32 data;'],
  ['video_reg8', 'u8 addr; u8 data;'],
  ['video_reg16', 'u16 addr; u8 data;'],
]);

const STRUCT =
  /(?:\busing (\w{1,80}) ?= ?)?\bstruct\b\s{0,8}(\w{0,80})\s{0,80}\{([^{}]{0,600})\}\s{0,8}(\w{0,80})/gi;
const HEX_PAIRS = /^(?:\s{0,400}\{ ?0x\w{1,8} ?,\s{0,8}0x\w{1,8} ?\},){3}/i;
export const REGISTER_WORD = /reg(?!ion|ulat|map)|init|setting|i2c/i;
const OTHER_TYPE = /^(v4l2|regmap)_|_(id|msg|range|reg_list|ops|mode|format|fmt|pixfmt|size)$/i;

export function roleOf(name: string): Role | undefined {
  const bare = name.toLowerCase().replace(/^u(?:8|16|32)_?/, '');
  return (Object.keys(ROLES) as (keyof typeof ROLES)[]).find((role) => ROLES[role].test(bare));
}

export function bitsOf(type: string): number | undefined {
  const digits = /\b(?:__|[a-z]{1,3}_)?(?:u|uint)(8|16|32|64)(?:_t)?\b/i.exec(type)?.[1];
  if (digits !== undefined) return Number(digits);
  if (/\bchar\b/i.test(type)) return 8;
  return /\bshort\b/i.test(type) ? 16 : undefined;
}

function parseMembers(members: string): Column[] {
  return members.split(';').flatMap((declaration) => {
    if (!/\w/.test(declaration)) return [];
    // A struct member that is a pointer, an array or a bit field is never an address or value
    // column.
    const isPlain = !/[*[:(]/.test(declaration);
    return declaration.split(',').map((part) => {
      const name = part.match(/[a-z_]\w*/gi)?.at(-1) ?? '';
      return { name, role: isPlain ? roleOf(name) : undefined, bits: bitsOf(declaration) };
    });
  });
}

/**
 * Maps each struct's tag, `using` alias and typedef name to the text of its members. A name with
 * two different definitions maps to ''.
 */
export function findStructs(code: string): Map<string, string> {
  const structs = new Map<string, string>();
  for (const [, alias = '', tag = '', members = '', after = ''] of code.matchAll(STRUCT)) {
    for (const name of new Set([alias, tag, after])) {
      const earlier = structs.get(name) ?? members;
      if (name !== '') structs.set(name, earlier === members ? members : '');
    }
  }
  return structs;
}

/** Returns the reason why the columns do not form a register table, or undefined if they do. */
export function faultOf(columns: Column[], array: CArray): string | undefined {
  const withRole = (wanted: Role): Column[] => columns.filter(({ role }) => role === wanted);
  const [address, ...more] = withRole('address');
  if (!address || withRole('value').length === 0) return NOT_A_TABLE;
  const isVague = /idx|offset/i.test(address.name) && !/reg/i.test(array.type ?? '');
  if (isVague) return NOT_A_TABLE;
  if (more.length > 0) return 'it has two columns that could be the address';
  const unknown = columns.find(({ role }) => !role || withRole(role).length > 1);
  return unknown && `the meaning of its column ${quote(unknown.name)} is unknown`;
}

/** Returns the layout of an array of structs, or the reason why it is not a register table. */
export function layoutOf(array: CArray, structs: Map<string, string>): Layout | string {
  const { name = '', type = '' } = array;
  const kernelMembers = KERNEL_TYPES.get(type.toLowerCase());
  const members = array.members ?? structs.get(type) ?? kernelMembers;
  if (members === undefined) {
    if (OTHER_TYPE.test(type)) return NOT_A_TABLE;
    if (!/0x/i.test(array.body) && !/reg/i.test(name + type) && type !== '') return NOT_A_TABLE;
    const isLikely = type === '' || REGISTER_WORD.test(type) || /reg(?!ion|ulat|map)/i.test(name);
    if (isLikely) return {};
    const missing = `the definition of ${quote(type)} is missing`;
    return HEX_PAIRS.test(array.body) ? missing : `${NOT_A_TABLE}, or ${missing}`;
  }
  const columns = parseMembers(members);
  return faultOf(columns, array) ?? { columns, isKernelType: kernelMembers !== undefined };
}
