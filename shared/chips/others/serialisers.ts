import type { Hazard } from '../../model/address-ranges';
import { chip, type ChipEntry } from '../entry/chip-entry';
import { hazard, INDIRECT_PORT, PAGE_SELECTOR } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';

const CLEARS = 'reading it clears status that the driver relies on';
/** For error and interrupt status whose driver does not show how it is cleared. */
const MAY_CLEAR = 'it counts or latches events, so reading it may clear it';

const GMSL_COUNTERS =
  'Error counters and flags may clear when read. The driver does not show which do.';

const FPD_LINK_DATA: Hazard = hazard(0xb2, INDIRECT_PORT);
const FPD_LINK_PAGE: Hazard = hazard(0xb0, PAGE_SELECTOR);

/** Serialisers and deserialisers. */
export const SERIALISERS: ChipEntry[] = [
  chip('ds90ub913', { i2c: { models: 'ds90ub913a(?:-q1)?', ...BYTE_CHIP } }),
  chip('ds90ub953', {
    i2c: {
      models: 'ds90ub9(?:53|71)(?:-q1)?',
      ...BYTE_CHIP,
      readHazards: [
        hazard(0x54, MAY_CLEAR, 0x56),
        hazard(0x5c, MAY_CLEAR, 0x60),
        hazard(0x64, MAY_CLEAR),
        FPD_LINK_DATA,
      ],
      writeHazards: [FPD_LINK_PAGE],
    },
  }),
  chip('ds90ub960', {
    i2c: {
      models: 'ds90ub9(?:60|702)(?:-q1)?',
      ...BYTE_CHIP,
      autoIncrement: true,
      readHazards: [
        hazard(0x22, MAY_CLEAR),
        hazard(0x24, MAY_CLEAR),
        hazard(0x37, CLEARS),
        hazard(0x47, CLEARS),
        hazard(0x4d, CLEARS, 0x4e),
        hazard(0x55, CLEARS, 0x56),
        hazard(0x57, MAY_CLEAR),
        hazard(0x73, MAY_CLEAR, 0x76),
        hazard(0x7a, CLEARS, 0x7b),
        hazard(0x90, MAY_CLEAR, 0x9f),
        FPD_LINK_DATA,
        hazard(0xb9, MAY_CLEAR),
        hazard(0xda, MAY_CLEAR, 0xdc),
        hazard(0xde, MAY_CLEAR, 0xdf),
      ],
      writeHazards: [hazard(0x32, PAGE_SELECTOR), hazard(0x4c, PAGE_SELECTOR), FPD_LINK_PAGE],
      notes: [
        'Registers that exist once for each port show the port that the driver last selected: with 0x4c for receivers, with 0x32 for transmitters.',
      ],
    },
  }),
  // The I2C client of an RDACM camera module is its serialiser.
  chip('max9271', { i2c: { models: 'max9271|rdacm2[01]', ...BYTE_CHIP, notes: [GMSL_COUNTERS] } }),
  chip('max9286', { i2c: { ...BYTE_CHIP, notes: [GMSL_COUNTERS] } }),
  chip('max96714', {
    i2c: { models: 'max96714f?', ...cci([0x0000, 0x04ff]), notes: [GMSL_COUNTERS] },
  }),
  chip('max96717', {
    i2c: { models: 'max96717f?', ...cci([0x0000, 0x05ff]), notes: [GMSL_COUNTERS] },
  }),
];
