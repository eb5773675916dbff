import { BYTE_MAP, NUMBERED_WORDS, PAGE_SELECTOR, WORDS, i2cChip, page, sparse } from './common';
import { hazard, range, type Profile } from './profile';

const MT9M111_PAGES: number[] = [0, 1, 2];
/** Banks 0x04 to 0x1f: the driver rejects the rest. */
const RJ54N1_BANKS: number[] = Array.from({ length: 28 }, (_, index) => index + 4);

const READ_SELECTS_PAGE = 'Reading from another page writes the page selector.';

export const OV2640_HAZARDS = [
  hazard(0x7d, 'it is a data port in the DSP bank, so reading it may advance the address at 0x7c'),
  ...[0x91, 0x93, 0x97].map((port) =>
    hazard(port, 'it is a data port in the DSP bank, so reading it may advance its index'),
  ),
];

export const SENSOR_PROFILES: Profile[] = [
  i2cChip('gc0308', {
    // Address bits 16-19 become a transfer length, which can overrun a kernel stack buffer.
    ranges: [page(0, 'Page 0'), page(1, 'Page 1')],
    writeHazards: [hazard(0xfe, PAGE_SELECTOR), hazard(0x1fe, PAGE_SELECTOR)],
    quirks: ['size_unset', 'alias', 'paged', 'power', 'mem_unsafe'],
    notes: [READ_SELECTS_PAGE],
  }),
  i2cChip('imx214', {
    ranges: sparse(0xffff, [[0x0000, 0x0fff]]),
    quirks: ['alias', 'power'],
    notes: ['The driver does not lock its register map, so an access can collide with its own.'],
  }),
  i2cChip('mt9m001', { ranges: [range(0x00, 0xff, NUMBERED_WORDS)], quirks: ['power'] }),
  i2cChip('mt9m111', {
    ranges: MT9M111_PAGES.map((index) => page(index, `Page ${index}`, NUMBERED_WORDS)),
    // The selector appears in every page.
    writeHazards: MT9M111_PAGES.map((index) => hazard(index * 0x100 + 0xf0, PAGE_SELECTOR)),
    quirks: ['paged', 'power'],
    notes: [READ_SELECTS_PAGE],
  }),
  i2cChip('mt9t112', {
    ranges: sparse(0xfffe, [[0x0000, 0x3ffe]], WORDS),
    quirks: ['alias', 'power'],
  }),
  i2cChip('mt9v011', {
    ranges: [range(0x00, 0xff, NUMBERED_WORDS)],
    quirks: ['fail_garbage', 'write_hidden', 'alias'],
    notes: ['Every read waits 10 ms, so a full dump takes a few seconds.'],
  }),
  i2cChip('ov2640', {
    ranges: BYTE_MAP,
    readHazards: OV2640_HAZARDS,
    quirks: ['power', 'manual_bank'],
    notes: ['Register 0xff selects the bank. The driver switches it too.'],
  }),
  i2cChip('ov5647', {
    ranges: BYTE_MAP,
    quirks: ['alias', 'power'],
    notes: [
      'The chip has 16-bit addresses, but the driver keeps only 8 bits. Registers from 0x100 up, the chip ID among them, are unreachable through this driver.',
    ],
  }),
  i2cChip('ov6650', { ranges: BYTE_MAP, quirks: ['power'] }),
  i2cChip('ov7670', { ranges: BYTE_MAP, quirks: ['alias', 'power', 'write_hidden'] }),
  i2cChip('ov772x', { ranges: [range(0x00, 0xac)], quirks: ['power', 'holes'] }),
  i2cChip('ov7740', { ranges: BYTE_MAP, quirks: ['alias', 'power', 'write_hidden'] }),
  i2cChip('ov9640', {
    ranges: BYTE_MAP,
    quirks: ['power'],
    notes: ['The driver reads a register again after writing it.'],
  }),
  i2cChip('rj54n1cb0c', {
    ranges: RJ54N1_BANKS.map((bank) => page(bank, `Bank 0x${bank.toString(16).padStart(2, '0')}`)),
    writeHazards: RJ54N1_BANKS.map((bank) => hazard(bank * 0x100 + 0xff, PAGE_SELECTOR)),
    quirks: ['paged', 'power', 'nonzero_start'],
    notes: [READ_SELECTS_PAGE],
  }),
];
