import type { RegisterRange } from '../../model/address-ranges';
import { LAST_PAGE } from '../../model/location';
import type { Page } from '../../model/paging';
import { i2cName, type DebugFacts, type Entries, type Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { DWORDS, hazard, numbered, page, range, selectorHazard, WORDS } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';

/** Maps in the order of their pages. Page 0's registers from 0xf3 up hold the others' addresses. */
function maps(labels: string, addressesAt?: number[]): Page[] {
  return labels.split(', ').map((label, page) => ({
    page,
    label,
    addressAt: page === 0 ? undefined : (addressesAt?.[page - 1] ?? 0xf2 + page),
  }));
}

const ADV7604_MAPS =
  'IO, AVLink, CEC, InfoFrame, ESDP, DPP, AFE, Repeater, EDID, HDMI, Test, CP, VDP';
const ADV761X_PAGES: number[] = [0x0, 0x2, 0x3, 0x6, 0x7, 0x8, 0x9, 0xb];
const ADV7842_MAPS = 'IO, AVLink, CEC, InfoFrame, SDP IO, SDP, AFE, Repeater, EDID, HDMI, CP, VDP';
const ADV7842_ADDRESSES_AT: number[] = [
  0xf3, 0xf4, 0xf5, 0xf2, 0xf1, 0xf8, 0xf9, 0xfa, 0xfb, 0xfd, 0xfe,
];
const ADV748X_MAPS = 'IO, DPLL, CP, HDMI, EDID, Repeater, InfoFrame, CBUS, CEC, SDP, TXB, TXA';

/** A chip whose driver's debug callbacks take the map from bit 8 of the address. */
function withMaps(pages: Page[], debug: Omit<DebugFacts, 'ranges'>): Facts {
  return {
    debug: { ...debug, ranges: pages.map(({ page: index, label }) => page(index, label!)) },
    i2c: BYTE_CHIP,
    paging: { pages, inAddress: true },
  };
}

const tc358743Ranges = (): RegisterRange[] => [
  range(0x0000, 0x00fe, { ...WORDS, label: 'Global' }),
  range(0x0100, 0x05fc, { ...DWORDS, label: 'CSI-2' }),
  range(0x0600, 0x06fc, { ...DWORDS, label: 'CEC' }),
  range(0x0700, 0x84fe, { ...WORDS, label: 'Reserved', onRequest: true }),
  range(0x8500, 0x89ff, { label: 'HDMI' }),
  range(0x8a00, 0x8bff, { label: 'Reserved', onRequest: true }),
  range(0x8c00, 0x8fff, { label: 'EDID' }),
  range(0x9000, 0x92ff, { label: 'Gamut data' }),
  range(0x9300, 0xffff, { label: 'Reserved', onRequest: true }),
];
const TC358743_HDCP: number[] = [0x8560, 0x8563, 0x8564, 0x85d1, 0x8840];

/** HDMI receivers and CSI-2 bridges. */
export const HDMI_AND_CSI_CHIPS: Entries = {
  adv7604: () => ({
    id: id(0xfb, 1, 0x68, {
      isResetValue: true,
      caveat: "The driver then puts the HDMI map's bus address there.",
    }),
    ...withMaps(maps(ADV7604_MAPS), { quirks: ['paged', 'holes'] }),
  }),
  adv7611: () => ({
    driver: 'adv7604',
    id: id(0xea, 2, [0x2051, 0x2041]),
    ...withMaps(
      maps(ADV7604_MAPS).filter(({ page }) => ADV761X_PAGES.includes(page)),
      // Unlike most, this driver names the sub-device after the model.
      { name: i2cName('adv761[012]'), quirks: ['paged', 'holes'] },
    ),
  }),
  adv748x: () => ({
    i2c: { ...BYTE_CHIP, notes: ['The SDP map shows the sub-map that its register 0x0e selects.'] },
    paging: { pages: maps(ADV748X_MAPS) },
  }),
  adv7842: () => ({
    id: id(0xea, 2, 0x2012),
    ...withMaps(maps(ADV7842_MAPS, ADV7842_ADDRESSES_AT), {
      quirks: ['fail_errno_in_val', 'val_untouched', 'write_hidden', 'write_dropped', 'paged'],
    }),
  }),
  tda1997x: () => ({
    i2c: {
      ...BYTE_CHIP,
      writeHazards: [selectorHazard(0xff)],
      notes: ['Its CEC block has a bus address of its own, and is not shown here.'],
    },
    paging: {
      selector: { address: 0xff, size: 1, mayBeWriteOnly: true },
      pages: numbered(0x00, 0x01, 0x12, 0x13, 0x14, 0x20, 0x21, 0x30),
      lastPage: LAST_PAGE,
    },
  }),
  'st-mipid02': () => ({ i2c: { ...cci([0x00, 0x1f]), autoIncrement: false } }),
  tc358743: () => ({
    id: id(0x0000, 2, 0x0000, { mask: 0xff00 }),
    debug: {
      ranges: tc358743Ranges(),
      writeHazards: TC358743_HDCP.map((address) =>
        hazard(address, 'the driver ignores writes to HDCP registers'),
      ),
      quirks: ['size_varies', 'fail_zero', 'write_hidden', 'write_dropped'],
    },
    i2c: {
      addressBytes: 2,
      byteOrder: 'little',
      autoIncrement: true,
      ranges: tc358743Ranges(),
      writeHazards: TC358743_HDCP.map((address) =>
        hazard(address, 'it controls HDCP, which the driver keeps out of reach of debug writes'),
      ),
    },
  }),
  tc358746: () => ({
    id: id(0x0000, 2, 0x4400, { mask: 0xff00 }),
    debug: {
      ranges: [range(0x000, 0x0fe, WORDS), range(0x100, 0x518, DWORDS)],
      quirks: ['size_varies', 'val_untouched', 'write_hidden', 'write_dropped', 'alias'],
      notes: [
        'While the chip is idle, reads give no value and writes are ignored. Start streaming first.',
      ],
    },
    i2c: {
      addressBytes: 2,
      byteOrder: 'big',
      lowHalfFirst: true,
      autoIncrement: false,
      ranges: [range(0x000, 0x0fe, WORDS), range(0x100, 0x518, DWORDS)],
    },
  }),
};
