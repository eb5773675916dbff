import { chip, type ChipEntry } from '../entry/chip-entry';
import { hazard, page, PAGE_SELECTOR, READ_SELECTS_PAGE } from '../entry/ranges';
import { BYTE_CHIP, cci, wideWords } from '../entry/wire-formats';

/** Banks 0x04 to 0x1f: the driver rejects the rest. */
const RJ54N1_BANKS: number[] = Array.from({ length: 28 }, (_, index) => index + 4);

/** GalaxyCore, Hynix, Sharp, ST and Toshiba. */
export const OTHER_SENSORS: ChipEntry[] = [
  chip('et8ek8', { i2c: { ...cci([0x1200, 0x12ff]), byteOrder: 'little', stopBeforeRead: true } }),
  chip('gc0308', {
    debug: {
      // Address bits 16-19 become a transfer length, which can overrun a kernel stack buffer.
      ranges: [page(0, 'Page 0'), page(1, 'Page 1')],
      writeHazards: [hazard(0xfe, PAGE_SELECTOR), hazard(0x1fe, PAGE_SELECTOR)],
      quirks: ['size_unset', 'alias', 'paged', 'power', 'mem_unsafe'],
      notes: [READ_SELECTS_PAGE],
    },
    i2c: {
      ...BYTE_CHIP,
      autoIncrement: true,
      pageSelector: { address: 0xfe, size: 1 },
      ranges: [page(0, 'Page 0'), page(1, 'Page 1')],
    },
  }),
  chip('gc05a2', { i2c: cci([0x0000, 0x0eff]) }),
  chip('gc08a3', { i2c: cci([0x0000, 0x0eff]) }),
  chip('gc2145', {
    i2c: {
      ...BYTE_CHIP,
      autoIncrement: true,
      bankSelector: 0xfe,
      notes: ['The high bits of 0xfe reset the chip.'],
    },
  }),
  // Hynix. Their drivers load firmware from 0x2000 up.
  chip('hi556', { i2c: cci([0x0000, 0x0fff]) }),
  chip('hi846', { i2c: cci([0x0000, 0x0fff]) }),
  chip('hi847', { i2c: wideWords([0x0000, 0x1afe]) }),
  chip('rj54n1cb0c', {
    debug: {
      ranges: RJ54N1_BANKS.map((bank) =>
        page(bank, `Bank 0x${bank.toString(16).padStart(2, '0')}`),
      ),
      writeHazards: RJ54N1_BANKS.map((bank) => hazard(bank * 0x100 + 0xff, PAGE_SELECTOR)),
      quirks: ['paged', 'power', 'nonzero_start'],
      notes: [READ_SELECTS_PAGE],
    },
  }),
  chip('vgxy61', {
    i2c: {
      models: '(?:st-)?vgxy61',
      ...cci([0x0000, 0x0aff]),
      byteOrder: 'little',
      notes: ['Values that span several registers start with their low byte.'],
    },
  }),
];
