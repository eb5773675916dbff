import { expect, test } from 'vitest';
import { listOf, reasonsIn, stepsIn } from '../testing/outline';

const trace = (size) =>
  [
    'time,kind,chip,address,value,size,error,layout',
    `0.1,read,cam 1-0021,0x2f,0x40,${size},,`,
    `0.2,write,cam 1-0021,0x17,0x01,${size},,`,
  ].join('\n');

test('a trace that pandas has saved keeps its sizes', () => {
  expect(listOf(trace('1.0'))).toMatchObject({
    steps: [{ address: 0x17n, size: 1 }],
    trace: { end: 2 },
  });
});

test('a trace that cannot be read is not taken for a plain table', () => {
  expect(() => listOf(trace('one'))).toThrow('read as Regscope trace');
});

test.each([
  [trace(1).replace(',layout', ''), 'layout'],
  ['Time [s],Packet ID,Address,Data,ACK/NAK\n0.1,0,0x21,0x12,ACK\n', 'read/write'],
])('a trace that lacks a column is refused for that', (text, title) => {
  expect(() => listOf(text)).toThrow(`lacks the column "${title}"`);
});

test.each([
  ['R/W', 'W', 'R'],
  ['Type', 'Write', 'Read'],
  ['Direction', 'wr', 'rd'],
])("in another tool's log, a read under %s is no write", (title, write, read) => {
  const text = `${title},Address,Data\n${write},0x12,0x80\n${read},0x0a,0x76\n${write},0x13,0x01\n`;
  expect([stepsIn(text), reasonsIn(text)]).toEqual(['12=80 13=1', ['3: it only reads']]);
});

test.each([
  ['R/W', 'RW'],
  ['Access', 'W'],
])('a dump keeps its read-only registers under %s', (title, last) => {
  const text = `Address,${title},Value\n0x0a,R,0x76\n0x12,W,0x80\n0x13,${last},0x01\n`;
  expect(stepsIn(text)).toBe('a=76 12=80 13=1');
});
