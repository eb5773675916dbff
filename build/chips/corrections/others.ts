import type { Correction } from '../../../shared/analysis/learn/correction';

export const OTHER_CORRECTIONS: Record<string, Correction> = {
  adp1653: { files: ['adp1653.c', '../../../include/media/i2c/adp1653.h'] },
  adv7180: { drop: /CSI_REG|VPP_REG/, dropFields: /ACTIVE_TO_CLR/, pageInHighByte: true },
  adv748x: {
    files: ['adv748x/adv748x-core.c'],
    pages: [
      [/_HDMI_/, 3],
      [/_REPEATER_/, 5],
      [/_CP_/, 2],
      [/_IO_/, 0],
    ],
    drop: /_CSI_|_SDP_|MAIN_RESET/,
    add: `
      0:0x03 ADV748X_IO_DATAPATH
      0:0x05 ADV748X_IO_VID_STD
      2:0x37 ADV748X_CP_PAT_GEN
      2:0x3a ADV748X_CP_CON
      2:0x3b ADV748X_CP_SAT
      2:0x3c ADV748X_CP_BRI
      2:0x3d ADV748X_CP_HUE
      2:0x3e ADV748X_CP_VID_ADJ
      2:0x8b ADV748X_CP_DE_POS_HIGH
      2:0x8c ADV748X_CP_DE_POS_END_LOW
      2:0x8d ADV748X_CP_DE_POS_START_LOW
      2:0x91 ADV748X_CP_VID_ADJ_2
      9:0x0e ADV748X_SDP_MAP_SEL
      10:0x0d ADV748X_TXB_VC_REF
      10:0x1e ADV748X_TXB_FS_AS_LS
      11:0x0d ADV748X_TXA_VC_REF
      11:0x1e ADV748X_TXA_FS_AS_LS`,
    prefix: /^ADV748X_/,
  },
  adv7604: { names: [] },
  adv7611: { files: ['adv7604.c'], names: ['adv7610', 'adv7612'] },
  ak7375: {
    add: `
      0x00 POSITION 2
      0x02 CONTROL`,
  },
  cx25840: {
    files: ['cx25840/cx25840-core.c'],
    dropFields: /\.SHFT/,
    sizes: {
      'DIF_.*|AFE_CTRL|MODE_CTRL|IR_STATS|IR_IRQEN|AUD_MC_INT_MASK': 4,
      'VID_INT_(STAT|MASK)': 2,
    },
  },
  ds90ub953: { dropFields: /\.PGEN_/ },
  ds90ub960: {
    add: `
      0x00 I2C_DEV_ID
      0x05 PAR_ERR_THOLD_HI
      0x06 PAR_ERR_THOLD_LO
      0x0e GPIO_PIN_STS
      0x0f GPIO_INPUT_CTL`,
    drop: /_IR_|_IND_TARGET_/,
    dropFields: /\.(PIN_)?CTL_|STS2\.ERROR/,
    pages: [[/_RR_/, [0, 1, 2, 3]]],
    prefix: /^UB960_[SRTX]R_/,
  },
  'dw9807-vcm': { moreNames: ['dw9817', 'dw9817-vcm'], add: '0x03 POSITION 2' },
  dw9768: { drop: /PD_MODE_OFF/, add: '0x03 POSITION 2' },
  isl7998x: { dropFields: /\.PX_DEC_/ },
  lm3646: { add: '0x05 MAX_BR\n0x06 LED1_FLASH_BR' },
  max9271: { files: ['max9271.c'], names: ['rdacm20', 'rdacm21'] },
  max9286: { add: '0x06 MAX9286_FSYNC_PERIOD 3 le' },
  max96717: { drop: /RCLKSEL_REF_PLL/ },
  saa7115: { moreNames: ['saa7111a', 'cjc7113'] },
  'st-mipid02': { prefix: /^MIPID02_/ },
  tc358743: { drop: /EDID_RAM/, dropFields: /MISC_INTM?\.[IM]_NO_VS/, add: '0x454 CSI_ERR_HALT 4' },
  tda1997x: {
    sizes: { VDP_MATRIX: 2 },
    drop: /^REG_(PWR_CONTROL|OSC_DIVIDER|EN_OSC_PERIOD_LSB|CONTROL)$/,
    pageInHighByte: true,
  },
  ths8200: { add: '0x0f THS8200_CSC_G32\n0x10 THS8200_CSC_B11' },
  tw9910: { dropFields: /INFORM\.(IF|Y)SEL/ },
};
