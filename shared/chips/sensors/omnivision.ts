import type { Hazard } from '../../model/address-ranges';
import { LAST_PAGE, onPage } from '../../model/location';
import type { Entries, Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { BYTE_MAP, hazard, numbered, range } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';
import { MAIN, MODE, MODE_AND_PLL, SCCB, WIDE_SCCB } from './omnivision-formats';
import { ov5647 } from './ov5647';
import { ov7670 } from './ov7670';

/** A sensor with a PLL block and an ID of three bytes, whose driver reads in bursts. */
function recent(chipId: number): Facts {
  return { id: id(0x300a, 3, chipId), i2c: cci(MODE_AND_PLL, MAIN) };
}

/** The same without that block, and with an ID of two bytes. */
function earlier(chipId: number): Facts {
  return { id: id(0x300a, 2, chipId), i2c: cci(MODE, MAIN) };
}

/** A sensor whose page is chosen at 0xfd, and whose ID is on page 0. */
function paged(idAddress: bigint, chipId: number, pages: number[]): Facts {
  return {
    id: id(onPage(0, idAddress), 2, chipId),
    i2c: BYTE_CHIP,
    paging: {
      selector: { address: 0xfd, size: 1 },
      pages: numbered(...pages),
      lastPage: LAST_PAGE,
    },
  };
}

function ov2640(): Facts {
  const port = (address: bigint, index: string): Hazard =>
    hazard(
      onPage(0, address),
      `it is a data port in the DSP bank, so reading it may advance ${index}`,
    );
  const readHazards = [
    port(0x7dn, 'the address at 0x7c'),
    ...[0x91n, 0x93n, 0x97n].map((address) => port(address, 'its index')),
  ];
  return {
    id: id(onPage(1, 0x0an), 2, 0x2642),
    debug: { ranges: BYTE_MAP, readHazards, quirks: ['power'] },
    i2c: { ...BYTE_CHIP, readHazards },
    paging: {
      selector: { address: 0xff, size: 1, mask: 0x01 },
      pages: [
        { page: 0, label: 'DSP' },
        { page: 1, label: 'Sensor' },
      ],
    },
  };
}

export const OMNIVISION_SENSORS: Entries = {
  og01a1b: () => recent(0x470141),
  ov01a10: () => recent(0x560141),
  ov02a10: () => paged(0x02n, 0x2509, [0, 1]),
  ov08d10: () => paged(0x00n, 0x5608, [0, 1, 2, 5, 7]),
  ov08x40: () => recent(0x560858),
  ov13858: () => recent(0x00d855),
  ov13b10: () => recent(0x560d42),
  ov2640,
  ov2680: () => earlier(0x2680),
  ov2685: () => earlier(0x2685),
  ov2740: () => recent(0x002740),
  ov4689: () => earlier(0x4688),
  ov5670: () => recent(0x005670),
  ov5675: () => recent(0x005675),
  ov5693: () => earlier(0x5690),
  ov5695: () => recent(0x005695),
  ov64a40: () => recent(0x566441),
  ov7640: () => ({ i2c: SCCB }),
  ov8856: () => recent(0x00885a),
  ov8858: () => recent(0x008858),
  ov9734: () => earlier(0x9734),
  ov5647,
  ov7670,
  ov2659: () => ({ id: id(0x300a, 2, 0x2656), i2c: WIDE_SCCB }),
  ov5640: () => ({ id: id(0x300a, 2, 0x5640), i2c: { ...cci(MAIN), autoIncrement: false } }),
  ov5645: () => ({ id: id(0x300a, 2, 0x5645), i2c: { ...WIDE_SCCB, ranges: cci(MAIN).ranges } }),
  ov5648: () => ({ id: id(0x300a, 2, 0x5648), i2c: WIDE_SCCB }),
  ov6650: () => ({
    id: id(0x0a, 2, 0x6650),
    debug: { ranges: BYTE_MAP, quirks: ['power'] },
    i2c: SCCB,
  }),
  ov7251: () => ({ id: id(0x300a, 2, 0x7750), i2c: { ...cci(MODE, MAIN), stopBeforeRead: true } }),
  ov772x: () => ({
    id: id(0x0a, 2, [0x7720, 0x7721]),
    debug: { ranges: [range(0x00, 0xac)], quirks: ['power', 'holes'] },
    i2c: { ...SCCB, ranges: [range(0x00, 0xac)] },
  }),
  ov7740: () => ({
    id: id(0x0a, 2, [0x7740, 0x7741, 0x7742]),
    debug: { ranges: BYTE_MAP, quirks: ['alias', 'power', 'write_hidden'] },
    i2c: SCCB,
  }),
  ov8865: () => ({
    id: id(0x300a, 3, 0x008865),
    i2c: { ...WIDE_SCCB, ranges: cci(MODE_AND_PLL, MAIN).ranges },
  }),
  ov9282: () => ({ id: id(0x300a, 2, 0x9281), i2c: cci(MODE_AND_PLL, MAIN) }),
  ov9640: () => ({
    id: id(0x0a, 2, [0x9648, 0x9649]),
    debug: {
      ranges: BYTE_MAP,
      quirks: ['power'],
      notes: ['The driver reads a register again after writing it.'],
    },
    i2c: SCCB,
  }),
  ov9650: () => ({
    id: id(0x0a, 2, [0x9650, 0x9652]),
    i2c: { ...SCCB, ranges: [range(0x00, 0xab)] },
  }),
};
