import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { formatChipFile, parseChipFile } from '../../formats/chips/chip-file';
import { learnChip } from './learn';

const SMBUS_DRIVER = fs.readFileSync(path.join(__dirname, 'fixtures/acme30.c'), 'utf8');

const learn = (text: string, answers = {}) => learnChip([{ name: 'acme30.c', text }], answers);

/** Makes a driver that builds its own messages. `pack` fills `buf` with the address. */
const withMessages = (pack: string, addressBytes: number, more = '') => `
#include <linux/i2c.h>
static int eye_read(struct i2c_client *client, u16 reg, u16 *val) {
  u8 buf[4], data[2];
  struct i2c_msg msgs[2] = {
    { .addr = client->addr, .len = ${addressBytes}, .buf = buf },
    { .addr = client->addr, .flags = I2C_M_RD, .len = 2, .buf = data },
  };
  ${pack}
  if (i2c_transfer(client->adapter, msgs, 2) != 2) return -EIO;
  *val = data[0] << 8 | data[1];
  return 0;
}
static int eye_probe(struct i2c_client *client) {
  u16 id;
  int ret = eye_read(client, 0x3000, &id);
  if (ret) return ret;
  if (${more || 'id != 0x0a56'}) return -ENODEV;
  return 0;
}
static struct i2c_driver eye_driver = { .driver = { .name = "eye56" }, .probe = eye_probe };`;

const WIDE = 'buf[0] = reg >> 8; buf[1] = reg & 0xff;';

test('a driver gives its names, ID, joined values, controls and tables', () => {
  const { file } = learn(SMBUS_DRIVER);
  expect(file).toMatchObject({
    name: 'acme30',
    id: { address: '0x00', size: 2, expected: ['0xde30'] },
    i2c: { addressBytes: 1, autoIncrement: false },
    generated: {
      otherNames: ['acme31'],
      registers: [
        '0x03 ACME30_REG_CONTROL',
        '  [0] STREAM',
        '0x10 ACME30_REG_EXPOSURE 2',
        '0x13 ANALOG_GAIN',
      ],
      sequences: [
        { name: 'acme30_vga', steps: ['0x20=0x02 0x21=0x80 0x22=0x01 0x23=0xe0'] },
        { name: 'acme30_qvga' },
      ],
    },
  });
  expect(parseChipFile(formatChipFile(file))).toEqual(file);
});

test('each fact cites the line that it came from', () => {
  const lines = SMBUS_DRIVER.split('\n');
  const cited = learn(SMBUS_DRIVER).facts.filter(({ evidence }) => evidence);
  expect(cited.map(({ subject }) => subject)).toEqual(
    expect.arrayContaining(['Names', 'Address', 'ID', 'Tables']),
  );
  for (const { evidence } of cited)
    expect(lines[evidence.line - 1].replace(/\s+/g, ' ').trim()).toBe(evidence.text);
});

test('the format comes from the bytes that the driver puts on the bus', () => {
  expect(learn(withMessages(WIDE, 2)).file).toMatchObject({
    name: 'eye56',
    i2c: { addressBytes: 2, byteOrder: 'big' },
    id: { address: '0x3000', size: 2, expected: ['0x0a56'] },
  });
});

test('an ID keeps its mask, and every value that the driver accepts', () => {
  const idOf = (test: string) => learn(withMessages(WIDE, 2, test)).file.id;
  expect(idOf('(id & 0xfff0) != 0x0a50')).toMatchObject({ expected: ['0x0a50'], mask: '0xfff0' });
  expect(idOf('id != 0x0a56 && id != 0x0a57').expected).toEqual(['0x0a56', '0x0a57']);
});

test('the address width is asked for when no transfer shows it', () => {
  const text = SMBUS_DRIVER.replaceAll('i2c_smbus_', 'vendor_');
  expect(learn(text)).toMatchObject({ question: { about: 'addressBits' } });
  expect(learn(text).file).toBeUndefined();
  expect(learn(text, { addressBits: 16 }).file.i2c.addressBytes).toBe(2);
});

test('a page register gives pages, unless the user says that there are none', () => {
  const text = SMBUS_DRIVER.replace('struct regval {', '#define ACME30_REG_PAGE 0xfe\n$&').replace(
    '{0x20, 0x02},',
    '{ACME30_REG_PAGE, 1}, {0x20, 0x09}, {ACME30_REG_PAGE, 2}, {0x20, 0x07}, {ACME30_REG_PAGE, 0}, $&',
  );
  expect(learn(text).file.paging).toMatchObject({
    selector: { address: '0xfe' },
    pages: [{ page: 0 }, { page: 1 }, { page: 2 }],
  });
  expect(learn(text, { pageRegister: 'none' }).file.paging).toBeUndefined();
});

test('endless loops and recursion in a driver end the run, not the program', () => {
  const endless = 'static void spin(int n) { for (;;) spin(n + 1); }\n';
  expect(learn(endless + SMBUS_DRIVER).file.id.expected).toEqual(['0xde30']);
});

test('other C is refused', () => {
  expect(() => learn('int main(void) { return 0; }')).toThrow('not the source of a driver');
});
