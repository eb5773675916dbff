import { expect, test } from 'vitest';
import { readValues } from '../read-values';
import { listOf, stepsIn } from '../testing/outline';

const GOOD = 'get: reg=0x20 val=0x5d';

test.each([
  ['on the next line', 'get: reg=0x10 val=0x0\nerr reading reg=0x10, val=0x0', '10!'],
  ['some lines later', 'get: reg=0x10 val=0x7\nwlan up\nreading 0x10 timed out', '10!'],
  ['on the line before', 'cannot read register 0x10\nget: reg=0x10 val=0xff', '10!'],
  ['without the register', 'cam_read: ret = -5\nget: reg=0x10 val=0x0', '10!'],
  ['on its only line', 'read failed: reg=0x10 val=0x0', '10!'],
  ['with a result after the value', 'i2c read: reg=0x10 val=0x0 ret=-121', '10!'],
  ['in a comment', '0x10: 0x00 // read failed', '10!'],
  ['as an errno in place of the value', 'get: reg=0x10 val=0xffffff87', '10!EREMOTEIO'],
  ['before a second try', 'cannot read register 0x10\nget: reg=0x10 val=0x42', '10! 10=42'],
])('a failed read that is reported %s gives no value', (_how, text, steps) => {
  expect(stepsIn(`${text}\n${GOOD}`)).toBe(`${steps} 20=5d`);
});

test.each([
  ['of something else', 'get: reg=0x10 val=0x0\nwlan: scan failed', '10=0'],
  ['of another chip', 'a 1-0010: 0x10: 0x0\nb 1-0036: read of 0x10 failed', '10=0'],
  ['in the name of a register', '0x10: 0x0 // CRC error count', '10=0'],
  ['that all ones might be', '0x10: 0x0\n0x14: 0xffffffff', '10=0 14=ffffffff'],
])('a failure %s takes no value away', (_what, text, steps) => {
  expect(stepsIn(text)).toBe(steps);
});

test('a write that failed is no step, and neither is a failed read among writes', () => {
  const text =
    'write: 0x10 0x01\nwrite of reg 0x10 failed\nread of reg 0x11 failed\nwrite: 0x12 0x03';
  expect([stepsIn(text), listOf(text).lostSteps]).toEqual(['12=3', undefined]);
});

test.each([
  'W: 0x10 0x01\nR: 0x11 0x02',
  'camWriteReg: 0x10 0x01\ncamReadReg: 0x11 0x02',
  'cam_set_reg: 0x10 0x01\ncam_get_reg: 0x11 0x02',
  '0x10 <- 0x01\n0x11 -> 0x02',
])('the read in %j is no write', (text) => {
  expect([stepsIn(text), listOf(text).lostSteps]).toEqual(['10=1', undefined]);
});

test.each([
  ['an ID in a boot log', 'Booting\ncam: chip id: 0x56 0x40\nDone', 'nothing shows'],
  ['a change of a setting', 'Booting\ngain: 0x10 -> 0x20\nDone', 'nothing shows'],
  ['two digits in a mail', 'Hello,\nthe lanes are\n1 2\nand no more.', 'nothing shows'],
  ['arrows that may point at the address', '0x01 -> 0x3000\n0x01 -> 0x3002', 'either number'],
  [
    'a piece of an array',
    'I use this table.\nIt fails.\nregs = {\n0x10, 0x01,\n}',
    'array in source code',
  ],
])('%s is no list', (_what, text, cause) => {
  expect(() => readValues(text)).toThrow(cause);
});

test.each([
  'then reg 12 = 5, I think',
  'Page 2',
  '** 14 printk messages dropped **',
  '# entries-in-buffer/entries-written: 2/9',
  'write error mask: 0x12 0x01',
])('a list with the line %j is incomplete', (line) => {
  expect(listOf(`0x10: 0x01\n${line}\n0x11: 0x02`).lostSteps).toBe(1);
});

test('pairs in a block comment are no steps', () => {
  expect(stepsIn('0x10 0x01\n/* not yet:\n0x11 0x02\n*/\n0x12 0x03')).toBe('10=1 12=3');
});

test('twins on two buses are not mixed', () => {
  const text = 'cam 1-0010: 0x10: 0x1\ncam 2-0010: 0x10: 0x2';
  expect(readValues(text).content).toBeUndefined();
  expect(stepsIn(text, { table: '2-0010' })).toBe('10=2');
});

test("regmap's events are kept apart by their device, whatever its name", () => {
  const text = 'regmap_reg_write: pmic reg=a val=1\nregmap_reg_write: 1-0010 reg=b val=2';
  expect(stepsIn(text, { table: 'pmic' })).toBe('a=1');
});

test('two dumps under their headings are not one program', () => {
  const dump = (value) => `0x10: ${value}\n0x11: 0x0\n0x12: 0x0\n`;
  const text = `Works:\n${dump('0x1')}Black picture:\n${dump('0x2')}`;
  expect(readValues(text).content).toBeUndefined();
  expect(stepsIn(text, { table: 'dump 2' })).toBe('10=2 11=0 12=0');
  expect(listOf(text, { table: 'all' }).steps).toHaveLength(6);
});

test('a line of code in a mail does not hide its log', () => {
  const log = (lines) => Array.from({ length: lines }, (_, at) => `0x2${at}: 0x1\n`).join('');
  const mail = (lines) => `write_reg(0x10, 0x01);\nAfter that I read:\n${log(lines)}`;
  expect(stepsIn(mail(4))).toBe('20=1 21=1 22=1 23=1');
  expect(stepsIn(mail(4), { table: 'list' })).toBe('10=1');
  expect(listOf(mail(2)).lostSteps).toBe(2);
});
