// Each line is in the format of its driver's own print call.
import { describe, expect, test } from 'vitest';
import { SYMPTOMS } from '../../model/receivers/symptoms';
import { explainLog } from './explain-log';
import { findingsAsText } from './findings';

const symptomOf = (sentence) =>
  Object.keys(SYMPTOMS).find((name) => SYMPTOMS[name] === sentence) ?? sentence;
const stamped = (...lines) => lines.map((line) => `[   12.345678] ${line}`).join('\n');

function outline(text) {
  return explainLog(text).map(({ name, observed, likely }) => [
    name,
    observed.map((each) => (each.times > 1 ? `${each.times}x ${each.text}` : each.text)),
    likely.map(symptomOf),
  ]);
}

describe('receivers', () => {
  // prettier-ignore
  test.each([
    ['unicam fe801000.csi: ISR: ISTA: 0x4, STA: 0x4081, sequence 3, lines done 0', 'unicam fe801000.csi', 'STA 0x4081: checksum error', 'payload'],
    ['unicam fe801000.csi: Detected resolution: 0x0', 'unicam fe801000.csi', 'no picture size detected', 'silence'],
    ['unicam fe801000.csi: Detected resolution: 2400x1080', 'unicam fe801000.csi', 'detected a size of 2400x1080'],
    ['rp1-cfe 1f00110000.csi: Wrong width or height 640x480 (remote pad set to 1920x1080)', 'rp1-cfe', 'the video node is set to 640x480, but 1920x1080 is sent to it', 'size'],
    ['CSI2_DISCARDS_UNMATCHED \t0x6c000438', 'rp1-cfe', '1080x packets discarded since no channel takes their type, the last of type 0x2c (RAW12)', 'dataType'],
    ['mipi2-csi2-hw ERR1:0x10 (fs/fe mis,vc: 0) ', 'Rockchip CSI-2 host mipi2-csi2-hw', 'ERR1 0x10: frame start and end unpaired on virtual channel 0', 'frameSync'],
    ['(0xfdd30000)MIPI_CSI2 ERR1:0x5 (sot sync,lane: 0 2) ', 'Rockchip CSI-2 host 0xfdd30000', 'ERR1 0x05: start of transmission not synchronised on lanes 0, 2', 'burstStart'],
    ['(0x27c80000)MIPI_CSI2 ERR2:0xf0000', 'Rockchip CSI-2 host 0x27c80000', 'ERR2 0xf0000: unknown bits [19:16]'],
    ['rkisp1: MIPI mis error: 0x01800000', 'rkisp1', 'MIPI_MIS 0x1800000: checksum error', 'payload'],
    ['rkisp1: CIF_ISP_PIC_SIZE_ERROR (0x00000001)', 'rkisp1', 'picture size error', 'size'],
    ['imx6-mipi-csi2: LP-11 wait timeout, likely a sensor driver bug, expect capture failures.', 'imx6-mipi-csi2', 'no stop state before the stream', 'notIdle'],
    ['imx6-mipi-csi2: PHY_STATE: 0x630', 'imx6-mipi-csi2', 'PHY_STATE 0x630: stop state on lanes 0, 1; clock lane in stop state'],
    ['imx6-mipi-csi2: ERR1: 0x10010000', 'imx6-mipi-csi2', 'ERR1 0x10010000: header beyond repair; unknown bits [16]', 'header'],
    ['ipu1_csi0: EOF timeout', 'imx6-mipi-csi2', 'no end of frame in time', 'silence'],
    ['imx-mipi-csis 32e30000.mipi-csi: SOT Error events: 31', 'imx-mipi-csis 32e30000.mipi-csi', '31x SOT Error', 'burstStart'],
    ['imx-mipi-csis 32e30000.mipi-csi: Frame End events: 9', 'imx-mipi-csis 32e30000.mipi-csi', '9x Frame End'],
    ['imx-mipi-csis 32e30000.mipi-csi:    DPHY_STATUS: 0x000000f1', 'imx-mipi-csis 32e30000.mipi-csi', 'DPHY_STATUS 0xf1: clock lane in stop state; stop state on lanes 0, 1, 2, 3'],
    ['xilinx-csi2rxss a0020000.csi: 2 Bit ECC Unrecoverable Error events: 4', 'xilinx-csi2rxss a0020000.csi', '4x 2 Bit ECC Unrecoverable Error', 'header'],
    ['xilinx-csi2rxss a0020000.csi: VC 5 Frame Sync err vcx events: 2', 'xilinx-csi2rxss a0020000.csi', '2x VC 5 Frame Sync err', 'frameSync'],
    ['tegra-camrtc-capture-vi tegra-capture-vi: uncorr_err: request timed out after 2500 ms', 'Jetson VI and NVCSI', 'no frame in time', 'silence'],
    ['rtcpu_vinotify_error: tstamp:9 cch:0 vi:0 tag:CHANSEL_FAULT channel:0x23 frame:1 vi_tstamp:7 data:0x0000000004370200', 'Jetson VI and NVCSI', 'CHANSEL_FAULT 0x200: line too short', 'size'],
    ['rtcpu_nvcsi_intr: tstamp:9 class:GLOBAL type:PHY_INTR0 phy:0 cil:0 st:0 vc:0 status:0x00000044', 'Jetson VI and NVCSI', 'a lane error, PHY_INTR0 with status 0x00000044', 'burstStart'],
    ['intel_ipu6_isys.isys intel_ipu6.isys.40: csi2-1 error: Payload checksum (CRC) error', 'IPU6 csi2-1', 'Payload checksum (CRC) error', 'payload'],
    ['intel_ipu6_isys.isys intel_ipu6.isys.40: csi2-1 error: HSIDLE detected', 'IPU6 csi2-1', 'HSIDLE detected'],
  ])('%s', (line, name, observed, ...likely) => {
    expect(outline(stamped(line))).toEqual([[name, [observed], likely]]);
  });

  test("a Jetson's err_data is shown as it is, and not decoded", () => {
    const [{ observed, likely }] = explainLog(
      'tegra194-vi5 15c10000.vi: corr_err: discarding frame 0, flags: 0, err_data 131072',
    );
    expect([observed[0].text, likely]).toEqual([
      'a frame discarded, with err_data 131072',
      [expect.stringContaining('deprecated')],
    ]);
  });

  test('rows count only under the heading of their table', () => {
    const rows =
      '0                0          0         12          0\nLast DT          0          0         18          0';
    expect(explainLog(rows)).toEqual([]);
    expect(outline(`VC            OVLF        LEN  UNMATCHED   INACTIVE\n${rows}`)[0][1]).toEqual([
      '12x packets of virtual channel 0 discarded since no channel takes their type',
      'of the packets discarded since no channel takes their type, the last had type 0x12 (embedded data)',
    ]);
    const table = [
      'VC\\x09Line Count\tByte Count#011Data Type',
      '0\t1080\t\t2400\t\t0x2b',
      '1\t0\t\t0\t\t0x0',
    ];
    expect(outline(stamped(...table.map((row) => `xilinx-csi2rxss a0.csi: ${row}`)))[0][1]).toEqual(
      ['virtual channel 0 had 1080 lines of 2400 bytes, of type 0x2b (RAW10)'],
    );
  });

  test('a counter that is printed twice is not added up, and the commonest symptom comes first', () => {
    const lines = [
      'ECC Error events: 2',
      'CRC Error events: 5',
      'CRC Error events: 7',
      'SOT Error events: 0',
    ];
    expect(outline(stamped(...lines.map((line) => `imx-mipi-csis a.csi: ${line}`)))).toEqual([
      ['imx-mipi-csis a.csi', ['2x ECC Error', '7x CRC Error'], ['payload', 'header']],
    ]);
  });

  test('a flood of different error words is cut short, and the rest is counted', () => {
    const lines = Array.from(
      { length: 1000 },
      (_, at) => `rkisp1: MIPI mis error: 0x${(at + 1).toString(16)}`,
    );
    const [{ observed }] = explainLog(lines.join('\n'));
    expect([observed.length, observed.at(-1)]).toEqual([
      41,
      { text: 'other messages', times: 960, where: 'line 41' },
    ]);
  });
});

describe('probes', () => {
  const likelyOf = (...lines) => explainLog(stamped(...lines)).flatMap(({ likely }) => likely);

  test('a failed read is named with its errno, and outweighs the errno of the probe', () => {
    const log = [
      'imx219 10-0010: Error reading reg 0x0000: -121',
      'imx219 10-0010: probe with driver imx219 failed with error -5',
    ];
    expect(outline(stamped(...log))).toEqual([
      [
        'imx219 10-0010',
        [
          'Error reading reg 0x0000: -121 (EREMOTEIO)',
          'probe with driver imx219 failed with error -5 (EIO)',
        ],
        [expect.stringMatching(/^The chip does not acknowledge/)],
      ],
    ]);
  });

  // prettier-ignore
  test.each([
    [['ov5647: probe of 10-0036 failed with error -110'], /bus hangs/],
    [['sc2336 3-0030: Unexpected sensor id(000000), ret(-5)'], /any failed transfer/],
    [['sc2336 3-0030: Unexpected sensor id(00cb3a), ret(0)'], /another ID/],
    [['imx477 10-001a: chip id mismatch: 477!=378', 'imx477: probe of 10-001a failed with error -5'], /another ID/],
    [['ov2740 i2c-INT3474:01: error -EREMOTEIO: failed to find sensor'], /does not acknowledge/],
    [['imx290 1-001a: probe with driver imx290 failed with error -22'], /refused its description/],
    [['imx219 9-0010: failed to get clock: -517'], /waits for a clock/],
    [['i2c i2c-1: Invalid 7-bit I2C address 0x90'], /7-bit one, which is 0x48/],
  ])('%j', (lines, likely) => expect(likelyOf(...lines)).toEqual([expect.stringMatching(likely)]));

  test('an address is called 8-bit only if it is no usual one, and half of it is', () => {
    const adviceAt = (address) => likelyOf(`ov5640 1-00${address}: read error: -6`)[0];
    expect(adviceAt('78')).toContain('which is 0x3c');
    expect(adviceAt('6c')).toContain('which is 0x36');
    for (const usual of ['10', '20', '30', '3c', '48'])
      expect(adviceAt(usual)).not.toContain('8-bit');
  });

  test('other devices, and healthy lines, are not mentioned', () => {
    const log = [
      'at24 1-0050: read failed: -121',
      'imx219 10-0010: Consider updating driver',
      'usb 1-1: device descriptor read/64, error -71',
    ];
    expect(explainLog(stamped(...log))).toEqual([]);
  });
});

describe("i2cdetect's grid", () => {
  function grid(cellAt) {
    const rows = [0, 1, 2, 3, 4, 5, 6, 7].map((row) => {
      const addresses = Array.from({ length: 16 }, (_, at) => row * 16 + at);
      return `${row}0: ${addresses.map((at) => (at < 8 || at > 0x77 ? '  ' : cellAt(at))).join(' ')}`;
    });
    return ['     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f', ...rows].join('\n');
  }
  const own = (address) => address.toString(16).padStart(2, '0');
  const usual = grid((at) =>
    [0x0c, 0x10, 0x70].includes(at) ? 'UU' : [0x36, 0x50].includes(at) ? own(at) : '--',
  );

  test.each([
    ['as it is printed', usual],
    [
      'with its blanks collapsed, quoted in a mail',
      usual.replace(/ +/g, ' ').replace(/^/gm, '> ').replaceAll('\n', '\r\n'),
    ],
  ])('is read %s', (_how, text) => {
    expect(outline(`$ sudo i2cdetect -y -r 10\n${text}`)[0].slice(0, 2)).toEqual([
      'i2cdetect of bus 10, from line 3',
      [
        'a chip without a driver answers at 0x36 (8-bit: 0x6c write, 0x6d read)',
        'a chip without a driver answers at 0x50 (8-bit: 0xa0 write, 0xa1 read), where EEPROMs usually are',
        'a driver is bound at 0x0c (UU)',
        'a driver is bound at 0x10 (UU)',
        'a driver is bound at 0x70 (UU)',
      ],
    ]);
  });

  test('an empty bus and a stuck one are told apart, and a dump is neither', () => {
    expect(findingsAsText(explainLog(grid(() => '--')))).toMatch(
      /seen: +no address answers \(line 2\)\n +likely: .*switched off/,
    );
    expect(explainLog(grid(own))[0].likely).toEqual([expect.stringContaining('held low')]);
    const ramp = [0, 1, 2].map(
      (row) => `${row}0: ${Array.from({ length: 16 }, (_, at) => own(row * 16 + at)).join(' ')}`,
    );
    expect(explainLog(ramp.join('\n'))).toEqual([]);
  });
});
