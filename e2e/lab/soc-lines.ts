// The lines that build an imitation of each vendor's board, with its first video node at 10.
import { chip, receiver } from './board-lines';

const IMX708 = { stand_in: 1, preset: '0x16:0708' };
/** The register of the stand-in sensors' gain control. */
export const GAIN = 0x205;
/** Counts the opens of the receivers' video nodes. */
export const OPENS = '/sys/module/boardcard/parameters/opens';

export const ROCKCHIP = [
  receiver(10, 'rkcif', { name: 'stream_cif_mipi_id0', resets: 1, store: 'compact' }),
  chip(4, 'imx708', { ...IMX708, subdev: 'm00_b_imx708 4-003c' }),
];

export const jetson = (driver = 'tegra-camrtc-capture-vi', words = {}) => [
  receiver(10, driver, { name: 'vi-output, imx708 9-003c', tegra: 1, store: 'high', ...words }),
  chip(9, 'imx708', { ...IMX708, needs_stream: 1, gain_at: GAIN }),
];

export const PI5 = [
  receiver(10, 'rp1-cfe', { pi5: 1 }),
  chip(6, 'imx708', { ...IMX708, subdev: 'imx708', width: 1536, height: 864, embedded: 28800 }),
];

/** Two cameras on one receiver of a Linux 4.4, each with a gain control. */
export const OLD_KERNEL = [
  receiver(10, 'unicam', { nodes: 2, old: 1 }),
  chip(3, 'imx708', { ...IMX708, gain_at: GAIN }),
  chip(4, 'imx708', { ...IMX708, gain_at: GAIN, port: 1, width: 320, height: 240 }),
];

/** The media device of the receiver that has /dev/video10, for media-ctl. */
export const MEDIA_CTL =
  'media-ctl -d /dev/$(ls /sys/class/video4linux/video10/device | grep ^media)';

const LIBCAMERA_LINKS = [
  '"csi2":4 -> "pisp-fe":0',
  '"csi2":5 -> "rp1-cfe-embedded":0',
  '"pisp-fe":2 -> "rp1-cfe-fe_image0":0',
  '"pisp-fe":4 -> "rp1-cfe-fe_stats":0',
  '"rp1-cfe-fe_config":0 -> "pisp-fe":1',
];

/** Enables the links of a Raspberry Pi 5 that libcamera uses, and gives the front end its format. */
export const AS_LIBCAMERA = `${MEDIA_CTL} -l '${LIBCAMERA_LINKS.map((link) => `${link} [1]`).join()}' -V '"pisp-fe":0 [fmt:SRGGB10_1X10/1536x864 field:none]'`;
