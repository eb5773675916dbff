// The memory-mapped registers of CSI-2 receivers that Regscope may read. Their names and offsets are
// from the drivers that csi-receivers.ts names. A register that a read may change is left out.

/** A register's offset, and its fields as `NAME bit` or `NAME msb:lsb`, joined by commas. */
type Row = [offset: number, fields?: string];

export interface RegisterBlockEntry {
  /** The name under which it is a chip. The suffix keeps it apart from the driver's video device. */
  name: `${string}-mmio`;
  /** Matches the name of its platform driver in sysfs. */
  driver: RegExp;
  /** Set if only some of the driver's devices have these registers. Matches the device's modalias. */
  compatible?: RegExp;
  /** Every version of its driver starts its clocks on a runtime resume, and not only for a stream. */
  isClockedWhenActive?: boolean;
  /** Its driver claims no memory region, so /proc/iomem cannot confirm the address. */
  isUnclaimed?: boolean;
  /** Its 32-bit registers, in the order of their offsets from the device's first window. */
  registers: Record<string, Row>;
}

const UNICAM_LANE = 'DLSTE 29, DLFO 28, DLSM 5, DLTRE 4, DLHSE 3, DLLPE 2, DLPD 1, DLE 0';
const CFE_DISCARDS = 'VC 31:30, DT 29:24, AMOUNT 23:0';
const CSIS_EVENTS =
  'FRAME_START 24, FRAME_END 20, ERR_SOT_HS 16, ERR_LOST_FS 12, ERR_LOST_FE 8, ERR_OVER 4, ERR_WRONG_CFG 3, ERR_ECC 2, ERR_CRC 1, ERR_UNKNOWN 0';
const CSIS_CONFIG = 'PIXEL_MODE 13:12, ALIGN_32BIT 11, FMT 7:2';
const SIZE = 'HEIGHT 31:16, WIDTH 15:0';
const RKISP1_EVENTS =
  'FRAME_END 24, ERR_CS 23, ERR_ECC2 22, ERR_ECC1 21, ERR_PROTOCOL 20, ERR_CTRL 19:16, ERR_EOT_SYNC 15:12, ERR_SOT_SYNC 11:8, ERR_SOT 7:4, SYNC_FIFO_OVFLW 3:0';
const XILINX_LANE = 'STOP 5, SOTERR 1, SOTSYNCERR 0';

export const REGISTER_BLOCKS: RegisterBlockEntry[] = [
  {
    name: 'unicam-mmio',
    driver: /^unicam/,
    registers: {
      CTRL: [0x000, 'CPM 3, CPR 2, MEM 1, CPE 0'],
      STA: [0x004, 'DL 12, BFO 11, OFO 10, IFO 9, CRCE 7, PLE 5, HOE 4, PBE 3, SBE 2, CS 1, SYN 0'],
      CLK: [0x010, 'CLSTE 29, CLTRE 4, CLHSE 3, CLLPE 2, CLPD 1, CLE 0'],
      DAT0: [0x018, UNICAM_LANE],
      DAT1: [0x01c, UNICAM_LANE],
      ISTA: [0x104, 'LCI 2, FEI 1, FSI 0'],
      IDI0: [0x108, 'VC 7:6, DT 5:0'],
      IBLS: [0x118],
      IBWP: [0x11c],
      IHSTA: [0x124],
      IVSTA: [0x12c],
    },
  },
  {
    name: 'rp1-cfe-mmio',
    driver: /^rp1-cfe/,
    isClockedWhenActive: true,
    registers: {
      STATUS: [0x00, 'DISCARD 24:21, OVERFLOW 20, FE 7:4, FS 3:0'],
      DISCARDS_OVERFLOW: [0x08, CFE_DISCARDS],
      DISCARDS_INACTIVE: [0x0c, CFE_DISCARDS],
      DISCARDS_UNMATCHED: [0x10, CFE_DISCARDS],
      DISCARDS_LEN_LIMIT: [0x14, CFE_DISCARDS],
      CH0_CTRL: [0x28, 'DT 12:7, VC 6:5, DMA_EN 0'],
      CH0_DEBUG: [0x38, 'FRAME 31:16, LINE 15:0'],
      CH0_FRAME_SIZE: [0x40, SIZE],
    },
  },
  {
    name: 'rkisp1-mmio',
    driver: /^rkisp1$/,
    compatible: /Crockchip,(px30|rk3399)-cif-isp/,
    registers: {
      MIPI_CTRL: [
        0x1c00,
        'CLOCKLANE_ENA 18, NUM_LANES_MINUS_1 13:12, SHUTDOWNLANES 11:8, OUTPUT_ENA 0',
      ],
      MIPI_STATUS: [0x1c04],
      MIPI_IMSC: [0x1c08, RKISP1_EVENTS],
      MIPI_RIS: [0x1c0c, RKISP1_EVENTS],
      MIPI_MIS: [0x1c10, RKISP1_EVENTS],
      MIPI_CUR_DATA_ID: [0x1c1c, 'VC 7:6, DT 5:0'],
      MIPI_IMG_DATA_SEL: [0x1c20, 'VC 7:6, DT 5:0'],
    },
  },
  {
    // ERR1 and ERR2 are left out, since a read probably clears them.
    name: 'imx6-mipi-csi2-mmio',
    driver: /^imx6-mipi-csi2$/,
    isUnclaimed: true,
    registers: {
      N_LANES: [0x04, 'LANES_MINUS_1 1:0'],
      PHY_SHUTDOWNZ: [0x08],
      DPHY_RSTZ: [0x0c],
      RESETN: [0x10],
      PHY_STATE: [0x14, 'STOPSTATECLK 10, RXULPSCLKNOT 9, RXCLKACTIVEHS 8, STOPSTATEDATA 7:4'],
      DATA_IDS_1: [0x18],
      DATA_IDS_2: [0x1c],
    },
  },
  {
    name: 'imx-mipi-csis-mmio',
    driver: /^imx-mipi-csis$/,
    isClockedWhenActive: true,
    registers: {
      CMN_CTRL: [0x04, 'LANE_NR_MINUS_1 9:8, RESET 1, ENABLE 0'],
      CLK_CTRL: [0x08],
      INT_MSK: [0x10, CSIS_EVENTS],
      INT_SRC: [0x14, CSIS_EVENTS],
      DPHY_STATUS: [0x20, 'ULPS_DAT 11:8, STOPSTATE_DAT 7:4, ULPS_CLK 1, STOPSTATE_CLK 0'],
      DPHY_CMN_CTRL: [0x24, 'HSSETTLE 31:24, CLKSETTLE 23:22, ENABLE 4:0'],
      DPHY_SCTRL_L: [0x38],
      DPHY_SCTRL_H: [0x3c],
      ISP_CONFIG_CH0: [0x40, CSIS_CONFIG],
      ISP_RESOL_CH0: [0x44, SIZE],
      SDW_CONFIG_CH0: [0x80, CSIS_CONFIG],
      SDW_RESOL_CH0: [0x84, SIZE],
      DBG_CTRL: [0xc0],
      FRAME_COUNTER_CH0: [0x100],
    },
  },
  {
    // 0x30 is left out, since a read takes a short packet from its FIFO.
    name: 'xilinx-csi2rxss-mmio',
    driver: /^xilinx-csi2rxss$/,
    registers: {
      CCR: [0x00, 'SOFTRESET 1, ENABLE 0'],
      CSR: [0x10, 'PKTCNT 31:16, SPFIFOFULL 3, SPFIFONE 2, SLBF 1, RIPCD 0'],
      ISR: [
        0x24,
        'FR 31, WCC 22, ILC 21, SLBF 18, STOP 17, SOTERR 13, SOTSYNCERR 12, ECC2BERR 11, ECC1BERR 10, CRCERR 9, DATAIDERR 8',
      ],
      CLKINFR: [0x3c, 'STOP 1'],
      DL0INFR: [0x40, XILINX_LANE],
      DL1INFR: [0x44, XILINX_LANE],
      DL2INFR: [0x48, XILINX_LANE],
      DL3INFR: [0x4c, XILINX_LANE],
      VC0INF1R: [0x60, 'LINECOUNT 31:16, BYTECOUNT 15:0'],
      VC0INF2R: [0x64, 'DT 5:0'],
    },
  },
  {
    name: 'demo-csi-mmio',
    driver: /^demo-csi$/,
    isClockedWhenActive: true,
    registers: { PHY_STATE: [0x14, 'CLOCK_ACTIVE 8'], FRAMES: [0x100] },
  },
];

export const BLOCK_REGISTER_BYTES = 4;

export function findRegisterBlock(name: string): RegisterBlockEntry | undefined {
  return REGISTER_BLOCKS.find((block) => block.name === name);
}
