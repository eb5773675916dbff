import type { Correction } from '../../../shared/analysis/learn/correction';

/** Makes HTS (the line length) 2 bytes, for drivers that define it but write it only in tables. */
const LINE_LENGTH = { sizes: { HTS: 2 } };

export const SENSOR_CORRECTIONS: Record<string, Correction> = {
  'alvium-csi2': { only: /^REG_(GENCP_|BCRM_(MINOR|MAJOR|REG_ADDR|HEARTBEAT))/ },
  ccs: { files: ['ccs/ccs-core.c'], only: /^CCS_R_/, prefix: /^CCS_R_(?=\D)/ },
  et8ek8: {
    files: ['et8ek8/et8ek8_driver.c', 'et8ek8/et8ek8_mode.c'],
    drop: /PRIV_MEM/,
    used: '0x1011-0x1014 0x1033-0x1034 0x113e-0x1140 0x1151-0x1152 0x1163-0x1166 0x1423-0x1439 0x161f 0x1634 0x1646-0x1648',
  },
  gc05a2: { prefix: /^GC05A2_(?!REG_)/ },
  gc08a3: { prefix: /^GC08A3_(?!REG_)/ },
  gc2145: {
    pagesFrom: { GC2145_REG_EXPOSURE: 0, GC2145_REG_DPHY_ANALOG_MODE1: 3 },
    dropFields: /DPHY_MODE\.PHY_/,
  },
  hi556: { sizes: { LLP: 2 } },
  hi846: { drop: /UNKNOWN/, joinsParts: true },
  mt9m114: { dropFields: /RESET_REGISTER\./, used: '0xc892-0xc8c7 0xc8f4-0xc903' },
  // The dropped register and bit fields differ between the sensor models that this driver supports.
  mt9v032: {
    drop: /_PIXEL_CLOCK$/,
    dropFields: /(OPERATION_MODE|NOISE_CORR_CONTROL)\./,
    add: `
      0x08 MT9V032_SHUTTER_WIDTH1 2
      0x36 MT9V032_MAX_ANALOG_GAIN 2
      0xc1 MT9V032_THERMAL_INFO 2`,
  },
  imx274: {
    dropFields: /\.SHIFT/,
    joinsParts: true,
    add: `
      0x300a IMX274_ANALOG_GAIN 2 le
      0x30f8 IMX274_VMAX 3 le`,
  },
  imx290: { moreNames: ['imx327', 'imx462', 'imx462llr', 'imx462lqr'] },
  mt9v111: {
    pages: [
      [/_IFP_/, 1],
      [/_CORE_/, 4],
    ],
  },
  og01a1b: LINE_LENGTH,
  ov02a10: { pages: [[/./, 1]], drop: /CHIP_ID/, dropFields: /PAGE_SWITCH\./, joinsParts: true },
  ov08d10: {
    pages: [
      [/CHIP_ID|MODE_SELECT/, 0],
      [/./, 1],
    ],
    joinsParts: true,
  },
  ov08x40: { ...LINE_LENGTH, drop: /XTALK|SHORT_EXPOSURE/, joinsParts: true },
  ov13b10: { joinsParts: true },
  ov2640: { pagesFrom: { R_BYPASS: 0, GAIN: 1 }, dropFields: /IMAGE_MODE\.(RGB565|RAW10)/ },
  ov2659: { joinsParts: true },
  ov2740: { ...LINE_LENGTH, used: '0x7010-0x710f' },
  ov5640: { sizes: { AWB_G_GAIN: 2 }, joinsParts: true },
  ov5648: { drop: /_BASE$/, dropFields: /FREX_MODE_SEL_REG\./, joinsParts: true },
  ov5670: LINE_LENGTH,
  ov5675: { ...LINE_LENGTH, drop: /REG_DIGITAL_GAIN/ },
  ov64a40: {
    drop: /TIMINGS_VTS_(MID|LOW)/,
    dropFields: /TEST_PATTERN\./,
    prefix: /^OV64A40_(?!REG_)/,
  },
  ov6650: { dropFields: /CLKRC\.1.MHZ/ },
  ov7251: {
    sizes: { TIMING_VTS: 2 },
    add: `
      0x3500 OV7251_AEC_EXPO 3
      0x350a OV7251_AEC_AGC_ADJ 2`,
  },
  ov772x: { dropFields: /^(SCAL[01]|AEC)\./ },
  ov7740: { drop: /MAX_REGISTER/ },
  ov8856: { sizes: { 'HTS|MWB_._GAIN': 2 }, dropFields: /\.FLIP_OP_/, used: '0x7000-0x700f' },
  ov8865: { dropFields: /SC_CTRL0_REG\.LANES/, joinsParts: true },
  ov9640: { dropFields: /COM1\.HREF|COM13\.GAMMA/ },
  ov9650: { dropFields: /\.LCC5_/ },
  ov9734: LINE_LENGTH,
  rj54n1cb0c: { prefix: /^RJ54N1_/ },
  s5c73m3: { files: ['s5c73m3/s5c73m3-core.c'], only: /^(REG_CMD(WR|RD|BUF)_|AHB_MSB)/ },
  s5k5baf: { only: /^(REG_CMD(WR|RD)_|REG_CMD_BUF|AHB_MSB)/, used: '0xb0cc' },
  thp7312: {
    drop: /FW_(DRIVABILITY|DEST|VERIFY|RESET|MEMORY|CRC|STATUS)/,
    dropFields: /AF_CONTROL\./,
  },
  vgxy61: { drop: /FWPATCH_START/, dropFields: /(SYSTEM_FSM|NVM)\./, used: '0x2000-0x232f' },
};
