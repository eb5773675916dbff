import { parseSpans, type Hazard } from '../../model/address-ranges';
import type { Page } from '../../model/paging';
import type { Entries } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { hazard, INDIRECT_PORT, selectorHazard } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';

const CLEARS = 'reading it clears status that the driver relies on';
/** For error and interrupt status whose driver does not show how it is cleared. */
const MAY_CLEAR = 'it counts or latches events, so reading it may clear it';

const GMSL_COUNTERS =
  'Error counters and flags may clear when read. The driver does not show which do.';

const FPD_LINK_DATA: Hazard = hazard(0xb2, INDIRECT_PORT);
const FPD_LINK_PAGE: Hazard = selectorHazard(0xb0);

/** The selector has a field for the port to read, and a bit for each port to write. */
function receivePort(port: number): Page {
  const spans = parseSpans('0x46-0x4b, 0x4d-0x7f, 0xd0-0xe4');
  return { page: port, label: `RX ${port}`, code: (port << 4) | (1 << port), spans };
}

/** Serialisers and deserialisers. */
export const SERIALISERS: Entries = {
  ds90ub913: () => ({ i2c: BYTE_CHIP }),
  ds90ub953: () => ({
    i2c: {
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
  ds90ub960: () => ({
    i2c: {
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
      writeHazards: [selectorHazard(0x32), selectorHazard(0x4c), FPD_LINK_PAGE],
      notes: ['The registers from 0x33 to 0x3a are those of the transmitter that 0x32 selects.'],
    },
    paging: {
      selector: { address: 0x4c, size: 1, mask: 0x3f },
      pages: [0, 1, 2, 3].map(receivePort),
    },
  }),
  // The I2C client of an RDACM camera module is its serialiser.
  max9271: () => ({ id: id(0x1e, 1, 0x09), i2c: { ...BYTE_CHIP, notes: [GMSL_COUNTERS] } }),
  max9286: () => ({ i2c: { ...BYTE_CHIP, notes: [GMSL_COUNTERS] } }),
  max96714: () => ({
    id: id(0x0d, 1, [0xc9, 0xca]),
    i2c: { ...cci([0x0000, 0x04ff]), notes: [GMSL_COUNTERS] },
  }),
  max96717: () => ({
    id: id(0x0d, 1, [0xbf, 0xc8]),
    i2c: { ...cci([0x0000, 0x05ff]), notes: [GMSL_COUNTERS] },
  }),
};
