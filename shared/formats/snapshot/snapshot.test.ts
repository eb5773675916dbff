import fs from 'node:fs';
import Ajv from 'ajv/dist/2020';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../base/text';
import { sortReadings } from '../../model/reading';
import { blockOf, readings } from '../../model/register-block';
import { parseSnapshot } from './read';
import { snapshotJsonSchema } from './schema';
import { formatSnapshot } from './write';

const frozen = fs.readFileSync(new URL('fixtures/version-1.json', import.meta.url), 'utf8');
const validate = new Ajv({ strict: false }).compile(snapshotJsonSchema());

test('the frozen version 1 file opens whole, and is written back the same', () => {
  const snapshot = parseSnapshot(frozen);
  expect([...readings(snapshot.chips[1].registers)]).toEqual([
    { address: 0x10n, size: 0, value: 7n },
    { address: 0xfffffffffffffff8n, size: 8, value: 0x8000000000000001n },
  ]);
  expect(formatSnapshot(snapshot)).toBe(frozen);
});

test('the published schema is the one that the reader uses', async () => {
  const text = `${JSON.stringify(snapshotJsonSchema(), undefined, 2)}\n`;
  await expect(text).toMatchFileSnapshot('../../../docs/snapshot.schema.json');
});

test('any snapshot survives writing and reading, and meets the schema', () => {
  const address = fc.bigInt(0n, 2n ** 64n - 1n);
  const cause = fc.string({ minLength: 1 });
  const reading = fc.oneof(
    fc.record({ address, size: fc.constant(8), value: address }),
    fc.record({
      address,
      size: fc.constant(0),
      problem: fc.record({ skipped: fc.constant(true), cause }),
    }),
  );
  const list = fc.uniqueArray(reading, { selector: (item) => item.address }).map(sortReadings);
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), list, (name, registers) => {
      const text = formatSnapshot({ source: {}, chips: [{ name, registers: blockOf(registers) }] });
      expect(validate(JSON.parse(text))).toBe(true);
      const [chip] = parseSnapshot(text).chips;
      expect([chip.name, [...readings(chip.registers)]]).toEqual([name, registers]);
    }),
  );
});

test.each([
  ['cut short', frozen.slice(0, 400), 'cut short'],
  ['cut after a register', frozen.slice(0, frozen.indexOf('"EIO" }') + 7), 'cut short'],
  ['empty', '', 'empty'],
  ['newer', frozen.replace('"version": 1', '"version": 2'), 'Update Regscope'],
  ['of another kind', '{"name": "x"}', 'no "format"'],
  ['with a bare number', frozen.replace('"0x00"', '0'), 'chips[0].registers[0].value'],
  [
    'with a value and an error',
    frozen.replace('"error"', '"value": "0x1", "error"'),
    'exactly one',
  ],
  ['with too wide a value', frozen.replace('"0x00"', '"0x100"'), 'does not fit'],
  ['with a repeated address', frozen.replace('"0x05"', '"0x4"'), '0x04 is listed twice'],
])('a snapshot that is %s is refused', (_what, text, message) => {
  expect(() => parseSnapshot(text)).toThrow(message);
});

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${frozen}`)],
  ['UTF-16', Buffer.from(`\ufeff${frozen}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(frozen, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${frozen}`, 'utf16le').swap16()],
  ['CRLF', Buffer.from(frozen.replaceAll('\n', '\r\n'))],
])('a snapshot saved as %s reads the same', (_what, bytes) => {
  expect(formatSnapshot(parseSnapshot(decodeText(bytes)))).toBe(frozen);
});

test('a snapshot in a legacy code page is refused rather than guessed at', () => {
  expect(() => decodeText(Buffer.from(frozen.replace('wide', 'caméra'), 'latin1'))).toThrow(
    'Save it as UTF-8',
  );
});
