import type { RegisterRange } from '../../model/address-ranges';
import { bridge, type DebugFacts, type Entries } from '../entry/chip-entry';
import type { Quirk } from '../entry/debug-profile';
import {
  BYTE_MAP,
  DMA_PORT,
  DRAINS_FIFO,
  DWORDS,
  hazard,
  NUMBERED_WORDS,
  range,
  sparse,
  WORDS,
} from '../entry/ranges';

/**
 * The default name: the driver, then the USB interface, as in "em28xx 1-1.2:1.0". Behind several
 * hubs the end is cut off.
 */
function usbName(pattern: string): RegExp {
  return new RegExp(`^(?:${pattern}) \\d+-[\\d.:]+$`);
}

const CX231XX_NAME: RegExp = usbName('cx231xx');
const CX231XX_QUIRKS: Quirk[] = ['multi_chip', 'size_varies', 'alias'];

/** The driver offers each block twice, once for each access width. */
function cx231xxBlock(
  block: string,
  bytes: RegisterRange[],
  dwords: RegisterRange[],
): DebugFacts[] {
  return Object.entries({ byte: bytes, dword: dwords }).map(([width, ranges]) =>
    bridge(new RegExp(`^${block} \\(${width}\\)$`), {
      firstBridge: CX231XX_NAME,
      ranges,
      quirks: CX231XX_QUIRKS,
      notes: [`${block} (byte) and ${block} (dword) are the same registers.`],
    }),
  );
}

const EM28XX_NAME: RegExp = usbName('em28xx');
const EM28XX_QUIRKS: Quirk[] = [
  'multi_chip',
  'size_varies',
  'size_wrong',
  'alias',
  'read_effect',
  'positive_return',
];

const SN9C20X_NAME: RegExp = usbName('gspca_sn9c20x');
const SN9C20X_QUIRKS: Quirk[] = [
  'multi_chip',
  'size_varies',
  'alias',
  'nonzero_start',
  'val_partial',
  'fail_garbage',
  'write_hidden',
];

/** Most gspca sub-drivers register with the USB core without the prefix of their module. */
const GSPCA_DRIVERS: string[] = [
  'gspca_\\w+',
  'ALi m5602',
  'STV06xx',
  'benq',
  'conex',
  'cpia1',
  'dtcs033',
  'etoms',
  'finepix',
  'jeilinj',
  'jl2005bcd',
  'kinect',
  'konica',
  'mars',
  'mr97310a',
  'nw80x',
  'ov519',
  'ov534',
  'ov534_9',
  'pac207',
  'pac7311',
  'se401',
  'sn9c2028',
  'sonix[bj]',
  'spca1528',
  'spca50[01568]',
  'spca561',
  'sq905c?',
  'sq930x',
  'stk014',
  'stk1135',
  'stv0680',
  'sunplus',
  't613',
  'touptek',
  'tv8532',
  'vc032x',
  'vicam',
  'xirlink-cit',
];

/** USB, platform and radio bridges. */
export const USB_AND_PLATFORM_BRIDGES: Entries = {
  au0828: () => ({
    debug: bridge(usbName('au0828'), {
      ranges: sparse(0xffff, [[0x000, 0x6ff]]),
      // The data of an I2C transfer in progress.
      readHazards: [hazard(0x209, DRAINS_FIFO)],
      quirks: ['fail_garbage', 'alias'],
    }),
  }),
  cx231xx: () => ({
    debug: [
      bridge(CX231XX_NAME, {
        ranges: sparse(0xfffc, [[0x00, 0x74]], DWORDS),
        quirks: CX231XX_QUIRKS,
        notes: ['The MPEG node does not offer the AFE, Video and I2S blocks.'],
      }),
      ...cx231xxBlock(
        'AFE',
        sparse(0xffff, [[0x00, 0x7f]]),
        sparse(0xfffc, [[0x00, 0x7c]], DWORDS),
      ),
      ...cx231xxBlock(
        'Video',
        sparse(0xffff, [[0x000, 0xfff]]),
        sparse(0xfffc, [[0x000, 0xffc]], DWORDS),
      ),
      ...cx231xxBlock('I2S', BYTE_MAP, [range(0x00, 0xfc, DWORDS)]),
    ],
  }),
  em28xx: () => ({
    debug: [
      bridge(EM28XX_NAME, {
        // At three addresses the driver transfers the following byte as well.
        ranges: [
          range(0x00, 0x2f),
          range(0x30, 0x30, NUMBERED_WORDS),
          range(0x31, 0x31),
          range(0x32, 0x32, NUMBERED_WORDS),
          range(0x33, 0x3f),
          range(0x40, 0x40, NUMBERED_WORDS),
          range(0x41, 0xff),
          range(0x100, 0xffff, { onRequest: true }),
        ],
        readHazards: [hazard(0x51, 'reading it clears the infrared key count of an em2874')],
        quirks: EM28XX_QUIRKS,
        notes: [
          'The 16-bit values at 0x30, 0x32 and 0x40 include the register that follows.',
          'The first open switches the device to analog mode, and opening the radio node switches the tuner to radio.',
        ],
      }),
      bridge(/^ac97$/, {
        firstBridge: EM28XX_NAME,
        ranges: [range(0x00, 0x7e, WORDS)],
        quirks: EM28XX_QUIRKS,
        notes: ['This chip is listed even on boards that have no AC97 codec.'],
      }),
    ],
  }),
  gspca_pac7302: () => ({
    debug: bridge(usbName('gspca_pac7302'), {
      ranges: [range(0x00, 0xfe)],
      access: 'write-only',
      quirks: ['flags_wrong', 'write_dropped'],
      notes: ['Every write first selects page 0 and afterwards sets register 0xdc to 1.'],
    }),
  }),
  gspca_sn9c20x: () => ({
    debug: [
      bridge(SN9C20X_NAME, {
        ranges: [range(0x1000, 0x11ff)],
        quirks: SN9C20X_QUIRKS,
      }),
      bridge(/^sensor$/, {
        firstBridge: SN9C20X_NAME,
        ranges: [range(0x00, 0xff, { size: 0 })],
        quirks: SN9C20X_QUIRKS,
        notes: ['Registers have 8 or 16 bits, depending on the sensor fitted.'],
      }),
    ],
  }),
  // Its pattern also matches the two sub-drivers above, so it has to follow them.
  gspca: () => ({
    debug: bridge(usbName(GSPCA_DRIVERS.join('|')), {
      ranges: [],
      access: 'none',
      quirks: ['flags_wrong'],
      notes: ['Of the gspca drivers, only sn9c20x and pac7302 give access to registers.'],
    }),
  }),
  stk1160: () => ({
    debug: bridge(usbName('stk1160'), {
      ranges: sparse(0xffff, [[0x000, 0x5ff]]),
      quirks: ['alias'],
    }),
  }),
  'marvell-ccic': () => ({
    debug: bridge(/^(?:cafe1000-ccic|mmp-camera) \S+$/, {
      // The driver rejects whatever lies past the register window.
      ranges: sparse(0xfffc, [[0x000, 0x138]], DWORDS),
      readHazards: [
        hazard(0xbc, 'reading it just after an I2C command can hang a Cafe controller'),
      ],
      quirks: ['unaligned'],
      notes: ['The first open powers up and resets the sensor. The last close powers it down.'],
    }),
  }),
  pxa_camera: () => ({
    debug: bridge(/^pxa27x-camera \S+$/, {
      ranges: [range(0x00, 0x1c, DWORDS), range(0x28, 0x38, { step: 8, size: 4 })],
      readHazards: [hazard(0x28, DMA_PORT, 0x38)],
      quirks: ['size_input', 'unaligned', 'read_effect'],
      notes: ['The first open powers up the sensor.'],
    }),
  }),
  'radio-si476x': () => ({
    debug: bridge(/^si476x-radio\d+$/, {
      ranges: [range(0x0000, 0x4003, NUMBERED_WORDS)],
      quirks: ['cached', 'holes'],
      notes: [
        'Addresses are property numbers, and most numbers are unused.',
        'The first open powers up the receiver and tunes it.',
      ],
    }),
  }),
};
