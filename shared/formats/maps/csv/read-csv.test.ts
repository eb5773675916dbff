import { expect, test } from 'vitest';
import { formatLocation } from '../../../model/location';
import { readMap } from '../read-map';
import { fixture, outline } from '../testing/outline';

const table = fixture('datasheet.csv');

test('a datasheet table gives registers, fields, values and effects', () => {
  expect(outline(table)).toEqual([
    'GAIN@20',
    'OUTPUT@22 ENABLE[7:7] ORDER[1:0]{0=GRBG,1=RGGB,2=BGGR}',
    'EVENTS@2a FRAME[1:1] FAULT[0:0]',
    'LINES@30/2',
    'CURVE_0@40',
    'CURVE_1@41',
    'CURVE_2@42',
  ]);
  const { map, ignored } = readMap(table);
  const [gain, output, events, lines] = map.registers;
  expect([gain.reset, output.reset, events.reset]).toEqual([0x10n, 3n, undefined]);
  expect(events.readEffect).toContain('clears');
  expect(events.fields.map((field) => field.write1Clears)).toEqual([undefined, true]);
  expect(lines.access).toBe('read-only');
  expect(ignored).toMatchObject([{ line: 9, reason: 'it is reserved' }]);
});

test.each([
  ['semicolons', table.replaceAll(',', ';')],
  ['tabs', table.replaceAll(',', '\t')],
  ['title rows', `Table 5, control registers,,\n,,\n${table}`],
  ['spaces after commas', table.replaceAll(',', ', ')],
  ['a repeated header', table.replace('\n2Ah', `\n${table.split('\n')[0]}\n2Ah`)],
])('a table with %s reads the same', (_what, text) => {
  expect(readMap(text).map).toEqual(readMap(table).map);
});

test.each([
  ['Address (dec),Name\n16,A', ['A@10']],
  ['Address,Name\n10,A\n1F,B', ['A@10', 'B@1f']],
  ['Addr (dec),Addr (hex),Name\n16,10,A', ['A@10']],
  ['I2C address,Register,Name\n0x36,0x10,A', ['A@10']],
  ['Offset,Name,Bits\n0x10,A,16', ['A@10/2']],
  ['Offset,Name,Width\n0x10,A,32', ['A@10/4']],
  ['Offset,Name,Bits\n0x10,A,\n,ON,7', ['A@10 ON[7:7]']],
  ['Offset,Name,Field,Bits\n0x10,A,,\n0x1G,B,,\n,,ON,7', ['A@10']],
])('%j', (text, expected) => {
  expect(outline(text)).toEqual(expected);
});

test("a reset value is made of the fields' only when all bits have one", () => {
  const head = 'Address,Name,Bits,Field,Default\n0x1,A,7:4,HIGH,0101\n';
  expect(readMap(`${head},,3:0,Reserved,0xA`).map.registers[0].reset).toBe(0x5an);
  expect(readMap(`${head},,3:0,LOW,`).map.registers[0].reset).toBeUndefined();
});

test.each([
  ['Address,Name\n10,A\n12,B', '"10" on line 2 could be hex or decimal'],
  ['Address,Offset,Name\n0x110,0x10,A', 'could be the address column'],
  ['Page,Address,Name\n0,0x10,A\n10,0x10,B', 'The page "10" on line 3'],
  ['Address,Name\n0x10,"A\n0x11,B', 'line 2 is never closed'],
  ['Address,Name\n0x0-0xffffffff,RAM', 'range is too long'],
])('%j is refused', (text, message) => {
  expect(() => readMap(text)).toThrow(message);
});

test('a table of several pages keeps each name on its page', () => {
  const { registers } = readMap('Bank,Address,Name\nP0,0x10,A\n0x20,0x10,A2\n,0x11,B').map;
  expect(registers.map(({ name, address }) => [name, formatLocation(address)])).toEqual([
    ['A', '0:0x10'],
    ['A2', '0x20:0x10'],
    ['B', '0x20:0x11'],
  ]);
});
