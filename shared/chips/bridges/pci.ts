import { bridge, type Entries } from '../entry/chip-entry';
import type { Quirk } from '../entry/debug-profile';
import { DMA_PORT, DWORDS, hazard, MAY_DRAIN_FIFO, range, sparse } from '../entry/ranges';

/** The default name: the driver, then the PCI address, as in "saa7134 0000:03:00.0". */
function pciName(driver: string): RegExp {
  return new RegExp(`^${driver} [0-9a-f]{4,}:[0-9a-f]{2}:[0-9a-f]{2}\\.[0-7]$`);
}

/**
 * For drivers that never compare an address with the length of the BAR. A BAR is a power of two
 * long, so an address that the driver uses on every card proves it up to the next such boundary.
 */
function provenLimit(last: string): string {
  return `The driver does not check addresses against the card's window. Access stops at ${last}, which the driver's own accesses prove to be mapped.`;
}

const CX23885_NAME: RegExp = pciName('cx23885');
const CX23885_QUIRKS: Quirk[] = ['align_checked', 'multi_chip', 'read_effect'];

export const PCI_BRIDGES: Entries = {
  bttv: () => ({
    debug: bridge(/^bttv\d+$/, {
      // A 32-bit access any later would run off the end of the 4 KiB mapping.
      ranges: [range(0x000, 0xffc, DWORDS)],
      quirks: ['size_wrong', 'alias', 'unaligned', 'mem_unsafe'],
      notes: ['The radio node has no access to these registers.'],
    }),
  }),
  cobalt: () => ({
    debug: bridge(/^cobalt-\d+$/, {
      // The video blocks start at 0x10000, which proves 128 KiB; the last one ends here.
      ranges: sparse(
        0x15ffc,
        [
          [0x0400, 0x0400, 'System control'],
          [0x0500, 0x050c, 'System status'],
          [0x4800, 0x49fc, 'FPGA information'],
        ],
        DWORDS,
      ),
      readHazards: [hazard(0x604, 'reading it starts a cycle on the flash and CPLD bus')],
      quirks: ['unaligned', 'mem_unsafe'],
      notes: [
        provenLimit('0x15ffc'),
        'The video blocks start at 0x10000, 0x1000 apart.',
        'Every access adds a line to the kernel log.',
      ],
    }),
  }),
  cx18: () => ({
    debug: bridge(/^cx18-\d+$/, {
      ranges: sparse(0x3fffffc, [[0x2c40000, 0x2c40ffc, 'A/V decoder']], DWORDS),
      readHazards: [hazard(0x2c4021c, MAY_DRAIN_FIFO)],
      quirks: ['align_checked'],
      notes: ['Card memory starts at 0 and the registers at 0x2000000.'],
    }),
  }),
  cx23885: () => ({
    debug: [
      bridge(CX23885_NAME, {
        // The driver rejects whatever lies past the BAR.
        ranges: sparse(
          0xfffffc,
          [
            [0x040000, 0x040094, 'Control and interrupts'],
            [0x100000, 0x1000dc, 'DMA'],
            [0x110000, 0x11004c, 'Timer and GPIO'],
            [0x130000, 0x13026c, 'Video ports'],
            [0x140000, 0x140158, 'Audio'],
            [0x180000, 0x180010, 'I2C 1'],
            [0x190000, 0x190010, 'I2C 2'],
            [0x1a0000, 0x1a0010, 'I2C 3'],
          ],
          DWORDS,
        ),
        readHazards: [hazard(0x170040, 'reading it drains the infrared FIFO of a cx23888')],
        quirks: CX23885_QUIRKS,
      }),
      bridge(/^cx23417$/, {
        firstBridge: CX23885_NAME,
        ranges: [range(0x0000, 0xfffc, { ...DWORDS, onRequest: true })],
        quirks: CX23885_QUIRKS,
        notes: [
          'The MPEG encoder is reached over a slow bus that the driver also uses to control it, so nothing is read until you ask.',
          'A bus failure is reported as an invalid argument.',
        ],
      }),
    ],
  }),
  cx88: () => ({
    debug: bridge(/^cx88\[\d+\]$/, {
      // Resetting any card writes 0x38c040, which proves 4 MiB.
      ranges: sparse(
        0x3ffffc,
        [
          [0x200000, 0x20009c, 'Control and interrupts'],
          [0x300080, 0x30016c, 'DMA'],
          [0x310100, 0x310208, 'Video'],
          [0x31c020, 0x31c044, 'Video DMA'],
          [0x320100, 0x320d28, 'Audio'],
          [0x32c020, 0x32c04c, 'Audio DMA'],
          [0x33c020, 0x33c060, 'Transport stream'],
          [0x35c008, 0x35c068, 'Miscellaneous'],
        ],
        DWORDS,
      ),
      readHazards: [
        hazard(0x310000, DMA_PORT, 0x31001c),
        hazard(0x320000, DMA_PORT, 0x320014),
        hazard(0x330000, DMA_PORT, 0x330004),
        hazard(0x340000, DMA_PORT, 0x34000c),
        hazard(0x350000, DMA_PORT, 0x35000c),
        hazard(0x390000, "reading it starts a cycle on the MPEG encoder's bus", 0x39000c),
      ],
      quirks: ['alias'],
      notes: [provenLimit('0x3ffffc'), 'The MPEG node has no access to these registers.'],
    }),
  }),
  ivtv: () => ({
    debug: bridge(/^ivtv\d+$/, {
      ranges: [
        range(0x0000000, 0x07ffffc, { ...DWORDS, label: 'Encoder memory', onRequest: true }),
        range(0x1000000, 0x17ffffc, { ...DWORDS, label: 'Decoder memory', onRequest: true }),
        range(0x2000000, 0x200fffc, { ...DWORDS, label: 'Registers' }),
      ],
      quirks: ['align_checked', 'holes'],
      notes: [
        'Only the cx23415 has decoder memory.',
        'The first open initialises the card, and opening the radio node switches the tuner to radio.',
      ],
    }),
  }),
  // The 31-character limit leaves only the PCI domain of the address.
  mxb: () => ({
    debug: bridge(/^Multimedia eXtension Board [0-9a-f]{4}$/, {
      // The driver rejects whatever lies past the BAR.
      ranges: sparse(0xfffc, [[0x000, 0x1fc]], DWORDS),
      quirks: ['unaligned'],
      notes: ['Only the video node has access to these registers.'],
    }),
  }),
  saa7134: () => ({
    debug: bridge(pciName('saa7134'), {
      // The interrupt registers near 0x2c4 prove 1 KiB.
      ranges: [range(0x000, 0x3ff)],
      quirks: ['alias', 'mem_unsafe'],
      notes: [
        provenLimit('0x3ff'),
        'The audio DSP of the saa7133 and saa7135 lies above that. It is left out because the name does not tell the models apart.',
        'The radio and MPEG nodes have no access to these registers.',
      ],
    }),
  }),
  tw5864: () => ({
    debug: bridge(pciName('tw5864'), {
      ranges: [
        ...sparse(
          0x87ffc,
          [
            [0x00000, 0x0fffc, 'Direct'],
            [0x18000, 0x1817c, 'PCI'],
          ],
          DWORDS,
        ),
        range(0x100000, 0x100efe, { label: 'Indirect' }),
      ],
      quirks: ['size_varies', 'unaligned', 'holes', 'fail_garbage', 'write_hidden'],
      notes: ['Reading an indirect register writes a control register that the driver also uses.'],
    }),
  }),
  tw68: () => ({
    debug: bridge(/^tw68-\d+$/, {
      // Initialisation writes 0x2d4, which proves 1 KiB. Any size but 1 gives 32-bit access.
      ranges: [range(0x000, 0x3fc, DWORDS)],
      quirks: ['size_unset', 'size_input', 'mem_unsafe'],
      notes: [provenLimit('0x3fc')],
    }),
  }),
};
