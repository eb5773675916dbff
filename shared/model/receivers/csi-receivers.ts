// What CSI-2 receivers' drivers print about the link, and what it means. Each entry names the source
// that it was read from: Linux 6.12, or a vendor's kernel.
import type { StatusField, StatusWord } from './status-word';
import type { Symptom } from './symptoms';

/**
 * One kind of line. Runs of white space in it count as one space. A group named `times` in the
 * pattern holds a counter, or `hexTimes` one in hex. A group named `device` tells several receivers of a kind apart.
 */
export type ReceiverMessage = {
  pattern: RegExp;
  /** The line means this only shortly after a line that matches, as in a table. */
  after?: RegExp;
} & (
  | {
      /** The register whose value is in the group `value`, in hex. */
      word: StatusWord;
    }
  | {
      /**
       * What the line says, with `$<name>` for a group. The group `type` is a CSI-2 data type, which
       * is then named.
       */
      says: string;
      symptom?: Symptom;
      /** A sentence on where to find out more. */
      advice?: string;
    }
  | {
      /** The symptom of each text that may be in the group `text`. Any other text is only shown. */
      texts: [RegExp, Symptom][];
    }
);

/** A driver's own file, whose lines are decoded as if the device had logged them after the file's name. */
interface DebugFile {
  /** The path, with `DEVICE` for the device's name. */
  path: string;
  /** Reading it reaches the hardware, so it is read only when the drivers are asked for their status. */
  isActive?: boolean;
  /** Set if only one of the receiver's drivers has the file. */
  driver?: RegExp;
}

export interface CsiReceiver {
  name: string;
  /** Matches the names in sysfs of the drivers of its blocks and video nodes. */
  drivers: RegExp;
  /** Matches the names of its interrupt handlers, if they are not those of its devices or drivers. */
  interrupts?: RegExp;
  debugFiles?: DebugFile[];
  /** Its trace events that report errors, as `system/event`. Their lines are decoded like the log's. */
  traceEvents?: string[];
  /** Every line of this receiver matches. It may have the group `device`. */
  prefix?: RegExp;
  messages: ReceiverMessage[];
}

const DEBUGFS = '/sys/kernel/debug';

function bit(at: number, says: string, symptom?: Symptom): StatusField {
  return { msb: at, lsb: at, says, symptom };
}

function byLane(lsb: number, says: string, symptom?: Symptom): StatusField {
  return { msb: lsb + 3, lsb, says, symptom, each: 'lane' };
}

function byChannel(lsb: number, says: string, symptom: Symptom): StatusField {
  return { msb: lsb + 3, lsb, says, symptom, each: 'virtual channel' };
}

// Synopsys's DesignWare host is in both Rockchip's SoCs and the i.MX6. The names of these bits are
// from rockchip/cif/mipi-csi2.h.
const DESIGNWARE_ERR1: StatusField[] = [
  byLane(0, 'start of transmission not synchronised', 'burstStart'),
  byChannel(4, 'frame start and end unpaired', 'frameSync'),
  byChannel(8, 'frame number out of sequence', 'frameSync'),
  byChannel(12, 'frame with damaged data', 'payload'),
  byChannel(24, 'checksum error', 'payload'),
  bit(28, 'header beyond repair', 'header'),
];

const DESIGNWARE_ERR2: StatusField[] = [
  byLane(0, 'escape entry error', 'laneState'),
  byLane(4, 'start of transmission error', 'burstStart'),
  byChannel(8, 'header corrected', 'header'),
  byChannel(12, 'unknown data type', 'dataType'),
];

const WRONG_SIZE: ReceiverMessage = {
  pattern: /Wrong width or height (?<own>\d+x\d+) \(remote pad set to (?<sent>\d+x\d+)\)/,
  says: 'the video node is set to $<own>, but $<sent> is sent to it',
  symptom: 'size',
};

/** broadcom/bcm2835-unicam.c. It counts no link errors, and prints STA only with dynamic debug. */
const UNICAM: CsiReceiver = {
  name: 'unicam',
  drivers: /^unicam/,
  interrupts: /^unicam_capture/,
  prefix: /\bunicam(?: (?<device>[\w.]+))?: /,
  messages: [
    {
      pattern: /ISR: ISTA: 0x\w+, STA: 0x(?<value>[\da-f]+)/i,
      word: {
        name: 'STA',
        fields: [
          bit(2, 'header error SBE', 'header'),
          bit(3, 'header error PBE', 'header'),
          bit(4, 'header error HOE', 'header'),
          bit(5, 'packet length error', 'header'),
          bit(7, 'checksum error', 'payload'),
          bit(9, 'input FIFO overflow', 'overflow'),
          bit(10, 'output FIFO overflow', 'overflow'),
          bit(11, 'flag BFO'),
          bit(12, 'flag DL'),
        ],
        ordinary: 0xff_e143,
      },
    },
    { pattern: /Detected resolution: 0x0$/, says: 'no picture size detected', symptom: 'silence' },
    { pattern: /Detected resolution: (?<size>[1-9]\d*x\d+)/, says: 'detected a size of $<size>' },
    WRONG_SIZE,
  ],
};

/** The reasons for which rp1-cfe discards packets, in the order of the columns of `csi2_errors`. */
const DISCARDS: [register: string, reason: string, symptom?: Symptom][] = [
  ['OVERFLOW', 'for lack of room', 'overflow'],
  ['LEN_LIMIT', 'for being longer than the buffer', 'size'],
  ['UNMATCHED', 'since no channel takes their type', 'dataType'],
  ['INACTIVE', 'since their channel was idle'],
];

/** raspberrypi/rp1_cfe/csi2.c of the Raspberry Pi's kernel, with its two files in debugfs. */
const RP1_CFE: CsiReceiver = {
  name: 'rp1-cfe',
  drivers: /^rp1-cfe/,
  // Reading csi2_errors would reset it for everyone else.
  debugFiles: [{ path: `${DEBUGFS}/rp1-cfe:DEVICE/csi2_regs`, isActive: true }],
  messages: [
    {
      ...WRONG_SIZE,
      pattern: new RegExp(String.raw`rp1-cfe [\w.]+: ${WRONG_SIZE.pattern.source}`),
    },
    {
      pattern: /rp1-cfe [\w.]+: Format mismatch!/,
      says: "the video node's pixel format does not fit the bus code",
      symptom: 'dataType',
    },
    ...DISCARDS.flatMap(([register, reason, symptom], column): ReceiverMessage[] => {
      const earlierColumns = String.raw`(?: \d+){${column}}`;
      const laterColumns = String.raw`(?: \d+){${3 - column}}$`;
      const after = /VC OVLF LEN UNMATCHED INACTIVE/;
      return [
        {
          // The register's top byte has the virtual channel and the data type, and the rest counts.
          pattern: new RegExp(
            String.raw`CSI2_DISCARDS_${register} (?<type>0x[\da-f]{2})(?<hexTimes>[\da-f]{6})`,
          ),
          says: `packets discarded ${reason}, the last of type $<type>`,
          symptom,
        },
        {
          after,
          pattern: new RegExp(
            String.raw`^(?<channel>[0-3])${earlierColumns} (?<times>\d+)${laterColumns}`,
          ),
          says: `packets of virtual channel $<channel> discarded ${reason}`,
          symptom,
        },
        {
          after,
          pattern: new RegExp(
            String.raw`^Last DT${earlierColumns} (?<type>[1-9]\d*)${laterColumns}`,
          ),
          says: `of the packets discarded ${reason}, the last had type $<type>`,
        },
      ];
    }),
  ],
};

const ROCKCHIP_HOST = String.raw`(?<device>0x[\da-f]+(?=\)MIPI_CSI2)|mipi[\w-]*csi2?(?:-hw)?)(?:\)MIPI_CSI2|:)?`;

/** rockchip/cif/mipi-csi2.c and procfs.c of Rockchip's kernels. */
const ROCKCHIP_CSI2: CsiReceiver = {
  name: 'Rockchip CSI-2 host',
  drivers: /^(rkcif|rockchip-mipi-csi2)/,
  interrupts: /^(rkcif|rockchip-mipi-csi2)/,
  // If the driver's `reg_dbg` is on, reading this file also reads ERR1 and ERR2.
  debugFiles: [{ path: '/proc/DEVICE', isActive: true, driver: /^rkcif$/ }],
  // These patterns allow no space after `ERR1:` or `ERR2:`, since the i.MX6's driver prints one there.
  messages: [
    {
      pattern: new RegExp(String.raw`${ROCKCHIP_HOST} ERR1:0x(?<value>[\da-f]+)`),
      word: {
        name: 'ERR1',
        fields: [...DESIGNWARE_ERR1, byLane(16, 'control error', 'laneState')],
      },
    },
    {
      pattern: new RegExp(String.raw`${ROCKCHIP_HOST} ERR2:0x(?<value>[\da-f]+)`),
      word: {
        name: 'ERR2',
        fields: [...DESIGNWARE_ERR2, bit(24, 'high-speed code error', 'payload')],
      },
    },
    {
      pattern: /rkcif[\w-]*: ERR: multi fs in oneframe/,
      says: 'several frame starts in one frame',
      symptom: 'frameSync',
    },
    { pattern: / csi over flow:(?<times>\d+)$/, says: 'FIFO overflow', symptom: 'overflow' },
    { pattern: / csi bandwidth lack:(?<times>\d+)$/, says: 'memory too slow', symptom: 'overflow' },
    { pattern: / csi size err:(?<times>\d+)$/, says: 'size error', symptom: 'size' },
    { pattern: / frame dma end:(?<times>\d+)/, says: 'frames counted' },
  ],
};

/** rockchip/rkisp1/rkisp1-regs.h. Only Rockchip's own kernels log errors, and mainline counts them. */
const RKISP1: CsiReceiver = {
  name: 'rkisp1',
  drivers: /^rkisp/,
  debugFiles: ['mipi_error', 'data_loss', 'inform_size_error'].map((file) => ({
    path: `${DEBUGFS}/DEVICE/${file}`,
  })),
  prefix: /\brkisp[\w-]*(?: [\w.-]+)?: /,
  messages: [
    {
      pattern: /MIPI mis err(?:or)?: 0x(?<value>[\da-f]+)/,
      word: {
        name: 'MIPI_MIS',
        fields: [
          byLane(0, 'FIFO overflow', 'overflow'),
          byLane(4, 'start of transmission error', 'burstStart'),
          byLane(8, 'start of transmission not synchronised', 'burstStart'),
          byLane(12, 'end of transmission not synchronised', 'burstStart'),
          byLane(16, 'control error', 'laneState'),
          bit(20, 'protocol error', 'frameSync'),
          bit(21, 'header error ECC1', 'header'),
          bit(22, 'header error ECC2', 'header'),
          bit(23, 'checksum error', 'payload'),
          bit(25, 'overflow of additional data', 'embeddedData'),
        ],
        ordinary: 0x500_0000,
      },
    },
    { pattern: /CIF_ISP_PIC_SIZE_ERROR/, says: 'picture size error', symptom: 'size' },
    { pattern: /: inform_size_error (?<times>\d+)$/, says: 'input size error', symptom: 'size' },
    { pattern: /: data_loss (?<times>\d+)$/, says: 'data lost', symptom: 'overflow' },
    {
      pattern: /: mipi_error (?<times>\d+)$/,
      says: 'error on the link',
      advice:
        'The driver does not say which error. Check the lane count, the link frequency and the wiring.',
    },
  ],
};

const IMX6_PHY_STATE: StatusWord = {
  name: 'PHY_STATE',
  fields: [
    byLane(4, 'stop state'),
    bit(8, 'clock lane at high speed'),
    bit(10, 'clock lane in stop state'),
  ],
  // Bit 9 is set unless the clock lane is in its ultra-low-power state.
  ordinary: 0x200,
};

/** staging/media/imx/imx6-mipi-csi2.c and imx-media-csi.c. */
const IMX6_MIPI_CSI2: CsiReceiver = {
  name: 'imx6-mipi-csi2',
  drivers: /^(imx6-mipi-csi2|imx-ipuv3-csi|imx-media)$/,
  interrupts: /^imx-smfc-/,
  prefix: /\b(?:imx6-mipi-csi2|ipu\d_csi\d): /,
  messages: [
    {
      pattern: /LP-11 (?:wait )?timeout/,
      says: 'no stop state before the stream',
      symptom: 'notIdle',
    },
    { pattern: /clock lane timeout/, says: 'no high-speed clock', symptom: 'noClock' },
    { pattern: /phy_state(?: =|:) 0x(?<value>[\da-f]+)/i, word: IMX6_PHY_STATE },
    {
      pattern: /err1(?: =|:) 0x(?<value>[\da-f]+)/i,
      word: { name: 'ERR1', fields: DESIGNWARE_ERR1 },
    },
    { pattern: /ERR2: 0x(?<value>[\da-f]+)/, word: { name: 'ERR2', fields: DESIGNWARE_ERR2 } },
    { pattern: /: EOF timeout/, says: 'no end of frame in time', symptom: 'silence' },
    { pattern: /NFB4EOF/, says: 'a new frame before the end of the last', symptom: 'size' },
  ],
};

const COUNTED_EVENTS = /: (?<text>[A-Z\d][\w -]+?)(?: vcx)? events: (?<times>\d+)/;

/** nxp/imx-mipi-csis.c, which prints its counters for VIDIOC_LOG_STATUS and when a stream stops. */
const IMX_MIPI_CSIS: CsiReceiver = {
  name: 'imx-mipi-csis',
  drivers: /^(imx-mipi-csis|imx7-mipi-csis?)$/,
  // The CSI bridge behind it counts the frames.
  interrupts: /^csi$/,
  prefix: /\b(?:imx-mipi-csis|imx7-mipi-csis?) (?<device>[\w.-]+): /,
  messages: [
    {
      pattern: COUNTED_EVENTS,
      texts: [
        [/^SOT/, 'burstStart'],
        [/^(Lost|Early) Frame/, 'frameSync'],
        [/^FIFO/, 'overflow'],
        [/^ECC/, 'header'],
        [/^CRC/, 'payload'],
        [/^(Unknown|Data Type)/, 'dataType'],
        [/^(Frame Size|Truncated)/, 'size'],
      ],
    },
    {
      pattern: /DPHY_STATUS: 0x(?<value>[\da-f]+)/,
      word: {
        name: 'DPHY_STATUS',
        fields: [
          bit(0, 'clock lane in stop state'),
          bit(1, 'clock lane in ultra-low-power state'),
          byLane(4, 'stop state'),
          byLane(8, 'ultra-low-power state'),
        ],
      },
    },
    { pattern: /FRAME_COUNTER_CH0: 0x(?<hexTimes>[\da-f]+)/, says: 'frames counted' },
  ],
};

/** xilinx/xilinx-csi2rxss.c. All but the first line are its answer to VIDIOC_LOG_STATUS. */
const XILINX: CsiReceiver = {
  name: 'xilinx-csi2rxss',
  drivers: /^xilinx-csi2rxss$/,
  prefix: /\bxilinx-csi2rxss (?<device>[\w.-]+): /,
  messages: [
    { pattern: /Stream Line Buffer Full!/, says: 'line buffer full', symptom: 'overflow' },
    {
      pattern: COUNTED_EVENTS,
      texts: [
        [/^SOT/, 'burstStart'],
        [/ECC|^Invalid Lane Count/, 'header'],
        [/^(CRC|Word Count)/, 'payload'],
        [/^Data Id/, 'dataType'],
        [/Buffer Full/, 'overflow'],
        [/^(VC|Virtual Channel).* Frame/, 'frameSync'],
      ],
    },
    {
      after: /VC Line Count Byte Count Data Type/,
      pattern: /: (?<channel>\d+) (?<lines>[1-9]\d*) (?<bytes>\d+) (?<type>0x[\da-f]+)$/,
      says: 'virtual channel $<channel> had $<lines> lines of $<bytes> bytes, of type $<type>',
    },
  ],
};

const JETSON_TRACE =
  'NVIDIA marks err_data as deprecated. The trace events tegra_rtcpu:rtcpu_vinotify_error and rtcpu_nvcsi_intr say why. Regscope explains those in a saved trace, and watches them when it inspects the receiver during a stream.';

/** vi5_fops.c, camrtc-capture.h and the trace events of tegra_rtcpu, in NVIDIA's kernels. */
const JETSON: CsiReceiver = {
  name: 'Jetson VI and NVCSI',
  drivers: /^(tegra(-camrtc-capture-vi|194-vi5|-vi4?)|(t194-)?nvcsi|vi)$/,
  traceEvents: ['tegra_rtcpu/rtcpu_vinotify_error', 'tegra_rtcpu/rtcpu_nvcsi_intr'],
  messages: [
    {
      pattern: /uncorr_err: request timed out|PXL_SOF syncpt timeout/,
      says: 'no frame in time',
      symptom: 'silence',
    },
    {
      pattern: /corr_err: (?:discarding frame \d+, )?flags:? \d+, err_data (?<data>\d+)/,
      says: 'a frame discarded, with err_data $<data>',
      advice: JETSON_TRACE,
    },
    {
      // Above these 16 bits is the number of the line.
      pattern: /tag:CHANSEL_FAULT channel.* data:0x[\da-f]*(?<value>[\da-f]{4})\b/,
      word: {
        name: 'CHANSEL_FAULT',
        fields: [
          bit(5, 'two line starts without an end', 'frameSync'),
          bit(6, 'too many lines', 'size'),
          bit(7, 'pixels between lines', 'size'),
          bit(8, 'line too long', 'size'),
          bit(9, 'line too short', 'size'),
          bit(10, 'two starts of embedded lines without an end', 'embeddedData'),
          bit(11, 'too many embedded lines', 'embeddedData'),
          bit(12, 'embedded data between lines', 'embeddedData'),
          bit(13, 'embedded line too long', 'embeddedData'),
          bit(14, 'unexpected embedded data', 'embeddedData'),
          bit(15, 'data type changed within a line', 'dataType'),
        ],
      },
    },
    { pattern: /tag:CHANSEL_SHORT_FRAME /, says: 'a frame with too few lines', symptom: 'size' },
    {
      pattern: /tag:CHANSEL_NOMATCH /,
      says: 'packets that no channel waits for',
      symptom: 'dataType',
    },
    {
      // NVIDIA's source does not name the bits of `status`, so they are left as they are.
      pattern: /rtcpu_nvcsi_intr: .* type:(?<kind>PHY_INTR\d?) .* status:(?<status>0x[\da-f]+)/,
      says: 'a lane error, $<kind> with status $<status>',
      symptom: 'burstStart',
    },
    {
      pattern:
        /rtcpu_nvcsi_intr: .* type:(?<kind>STREAM_(?:NO)?VC) .* status:(?<status>0x[\da-f]+)/,
      says: 'a packet error, $<kind> with status $<status>',
      symptom: 'payload',
    },
  ],
};

/** pci/intel/ipu6/ipu6-isys-csi2.c. */
const IPU6: CsiReceiver = {
  name: 'IPU6',
  drivers: /^(intel_ipu6_isys\.isys|isys|intel-ipu6)/,
  messages: [
    {
      pattern: /\b(?<device>csi2-\d+) error: (?<text>.+)/,
      texts: [
        [/header/, 'header'],
        [/checksum|^Incomplete/, 'payload'],
        [/FIFO|pktgen/, 'overflow'],
        [/^Reserved/, 'dataType'],
        [/^(Frame|Line) sync|^Inter-frame/, 'frameSync'],
        [/^(DPHY|SOT|Lane deskew)/, 'burstStart'],
      ],
    },
  ],
};

const DEMO: CsiReceiver = {
  name: 'demo-capture',
  drivers: /^demo-capture$/,
  prefix: /^demo-capture demo-capture: /,
  messages: [{ pattern: /clock lane timeout/, says: 'no high-speed clock', symptom: 'noClock' }],
};

export const CSI_RECEIVERS: CsiReceiver[] = [
  UNICAM,
  RP1_CFE,
  ROCKCHIP_CSI2,
  RKISP1,
  IMX6_MIPI_CSI2,
  IMX_MIPI_CSIS,
  XILINX,
  JETSON,
  IPU6,
  DEMO,
];
