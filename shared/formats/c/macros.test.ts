import { expect, test } from 'vitest';
import { groups } from './groups';
import { cciRegister } from './kernel-macros';
import { Macros } from './macros';
import { parseSource } from './source';
import { tokenize } from './tokens';

const source = parseSource(`
#define BARE 1 + 2 /* spans
  lines */ + 4
#define PAGED(page, reg) (((page) << 8) | (reg))
#define NAMED(name) CHIP_##name
#define CHIP_GAIN 0x35
#define SELF (SELF + 1)
char *text = "/* { ";
int rows[][2] = { { PAGED(1, 2), 3 }, // first
  { 4, 5 } };
`);
const evaluate = (text: string) => new Macros(source.defines).evaluate(tokenize(text));

test.each([
  ['BARE * 2', 11n],
  ['PAGED(1, 0x20 + 1)', 0x121n],
  ['NAMED(GAIN)', 0x35n],
  ['010 | 0b1 | 0x10UL', 25n],
  ['GENMASK(5, 4) | BIT(0)', 0x31n],
  ['FIELD_PREP(0x70, 3)', 0x30n],
  ['(u8)~0x80', 0x7fn],
  ['~0U >> 4', undefined],
  ['1 / 0', undefined],
  ['1 << 9999', undefined],
  ['1.5', undefined],
  ['SELF', undefined],
  ['UNKNOWN + 1', undefined],
])('%s is %s', (text, value) => {
  expect(evaluate(text)?.value).toBe(value);
});

test('only a CCI wrapper gives a size', () => {
  const register = cciRegister(evaluate('CCI_REG16_LE(0x3000 + 2)')!);
  expect(register).toEqual({ address: 0x3002n, size: 2, byteOrder: 'little' });
  expect(cciRegister(evaluate('0x23002')!)).toBeUndefined();
});

test('rows keep their lines and comments, whatever strings hold', () => {
  const rows = [...groups(source.code)].filter(({ bracket }) => bracket === '{');
  const firstItems = rows.map(({ items: [{ tokens, line }] }) => `${line} ${tokens.join('')}`);
  expect(firstItems).toEqual(['9 PAGED(1,2)', '10 4', '9 {}']);
  expect(source.comments.get(9)).toBe('first');
});
