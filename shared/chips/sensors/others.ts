import { hex } from '../../base/numbers';
import { onPage } from '../../model/location';
import type { Entries, Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import {
  hazard,
  INDIRECT_PORT,
  numbered,
  page,
  READ_SELECTS_PAGE,
  selectorHazard,
} from '../entry/ranges';
import { BYTE_CHIP, cci, wideWords } from '../entry/wire-formats';

/** Banks 0x04 to 0x1f: the driver rejects the rest. */
const RJ54N1_BANKS: number[] = Array.from({ length: 28 }, (_, index) => index + 4);

function bankLabel(bank: number): string {
  return `Bank ${hex(bank)}`;
}

/** Most of a Samsung module lies behind a window: an address is written, and a port is read. */
function indirect(port: number): Facts {
  return {
    i2c: {
      ...wideWords(),
      readHazards: [hazard(port, INDIRECT_PORT)],
      notes: [
        `Its firmware's variables lie behind the port at ${hex(port, 2)}, and are not shown.`,
      ],
    },
  };
}

/** Allied Vision, GalaxyCore, Hynix, Samsung, Sharp, ST, THine, Toshiba, and any of the CCS kind. */
export const OTHER_SENSORS: Entries = {
  'alvium-csi2': () => ({
    i2c: {
      ...cci(),
      notes: ['Its controls begin at the address that 0x0014 holds, and so are not named.'],
    },
  }),
  ccs: () => ({
    id: id(0x0000, 2, []),
    i2c: cci([0x0000, 0x0fff, 'Configuration'], [0x1000, 0x1fff, 'Limits']),
  }),
  s5c73m3: () => indirect(0x0f14),
  s5k5baf: () => indirect(0x0f12),
  thp7312: () => ({ i2c: cci() }),
  et8ek8: () => ({
    id: id(0x1200, 2, [0x0001, 0x0002], { byteOrder: 'little' }),
    i2c: { ...cci([0x1200, 0x12ff]), byteOrder: 'little', stopBeforeRead: true },
  }),
  gc0308: () => ({
    id: id(0x00, 1, 0x9b),
    debug: {
      // Address bits 16-19 become a transfer length, which can overrun a kernel stack buffer.
      ranges: [page(0, 'Page 0'), page(1, 'Page 1')],
      writeHazards: [selectorHazard(0xfe), selectorHazard(0x1fe)],
      quirks: ['size_unset', 'alias', 'paged', 'power', 'mem_unsafe'],
      notes: [READ_SELECTS_PAGE],
    },
    i2c: { ...BYTE_CHIP, autoIncrement: true },
    paging: {
      selector: { address: 0xfe, size: 1, mask: 0x01 },
      pages: numbered(0, 1),
      inAddress: true,
    },
  }),
  gc05a2: () => ({ id: id(0x03f0, 2, 0x05a2), i2c: cci([0x0000, 0x0eff]) }),
  gc08a3: () => ({ id: id(0x03f0, 2, 0x08a3), i2c: cci([0x0000, 0x0eff]) }),
  gc2145: () => ({
    id: id(onPage(0, 0xf0n), 2, 0x2145),
    i2c: {
      ...BYTE_CHIP,
      autoIncrement: true,
      notes: ['The high bits of 0xfe reset the chip.'],
    },
    paging: {
      selector: { address: 0xfe, size: 1, mask: 0x07 },
      pages: numbered(0, 1, 2, 3),
      lastPage: 7,
    },
  }),
  hi556: () => ({ id: id(0x0f16, 2, 0x0556), i2c: cci([0x0000, 0x0fff]) }),
  hi846: () => ({ id: id(0x0f16, 2, 0x0846, { byteOrder: 'little' }), i2c: cci([0x0000, 0x0fff]) }),
  hi847: () => ({ id: id(0x0716, 2, 0x0847), i2c: wideWords([0x0000, 0x1afe]) }),
  rj54n1cb0c: () => ({
    id: id(0x400, 2, 0x5110),
    debug: {
      ranges: RJ54N1_BANKS.map((bank) => page(bank, bankLabel(bank))),
      writeHazards: RJ54N1_BANKS.map((bank) => selectorHazard(bank * 0x100 + 0xff)),
      quirks: ['paged', 'power', 'nonzero_start'],
      notes: [READ_SELECTS_PAGE],
    },
    i2c: BYTE_CHIP,
    paging: {
      selector: { address: 0xff, size: 1, mayBeWriteOnly: true },
      pages: RJ54N1_BANKS.map((bank) => ({ page: bank, label: bankLabel(bank) })),
      inAddress: true,
    },
  }),
  vgxy61: () => ({
    id: id(0x0000, 2, [0x5661, 0x5761], { byteOrder: 'little' }),
    i2c: {
      ...cci([0x0000, 0x0aff]),
      byteOrder: 'little',
      notes: ['Values that span several registers start with their low byte.'],
    },
  }),
};
