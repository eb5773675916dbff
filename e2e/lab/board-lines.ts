// Builds the text commands that tell the test module boardcard.ko which camera devices to simulate.
import { SENSORS } from './sensors';

export const BOARD = '/sys/kernel/debug/board';

/** The default address of the chips, each on its own bus. The ov5640 driver accepts no other. */
export const ADDRESS = 0x3c;

export function line(verb: string, words: object): string {
  const pairs = Object.entries(words).filter(([, value]) => value !== undefined);
  return [
    verb,
    ...pairs.map(([key, value]) => `${key}=${String(value).replaceAll(' ', '~')}`),
  ].join(' ');
}

export const receiver = (node: number, driver: string, words = {}): string =>
  line('receiver', { node, driver, ...words });

export const chip = (bus: number, client: string, words = {}): string =>
  line('chip', { bus, addr: ADDRESS, client, ...words });

/** Returns the line for a simulated chip that one of the kernel's sensor drivers binds to. */
export function sensor(bus: number, driver: string, words = {}): string {
  const { acpi, ...needs } = SENSORS[driver]!;
  return chip(bus, String(acpi ?? driver), { ...needs, acpi: acpi && driver, ...words });
}

/** A CCS sensor's identification and limit registers, from which the driver computes its clocks. */
const CCS_LIMITS = {
  0x0000: '0219000000000011',
  0x0040: '0111' + '5cd0' + '59a0',
  0x00c0: '0101' + '0a0a',
  0x0112: '0a0a',
  0x1100: '40c00000' + '41d80000' + '0001000f' + '40c00000' + '41d80000' + '00110800',
  0x1118: '43800000' + '44800000',
  0x1120: '00010008' + '42480000' + '44800000' + '41200000' + '43800000' + '0004000a',
  0x1140: '0100ffff' + '0d787ff0' + '00a80020',
  0x1160: '00010008' + '42480000' + '44800000' + '0008000a' + '41200000' + '43800000',
  0x1180: '00000000' + '0ccf099f' + '01000100' + '0cd009a0',
  0x1200: '0002' + '0000' + '001000ff' + '00100010',
  0x1600: '01',
};

export const ccsSensor = (bus: number): string =>
  chip(bus, 'mipi-ccs', {
    node: '/lab/ccs',
    clears_at: 0x103,
    clears: 1,
    preset: Object.entries(CCS_LIMITS).map((pair) => pair.join(':')),
  });

export const adv7482 = (bus: number): string =>
  chip(bus, 'adv7482', {
    addr: 0x70,
    addr_bytes: 1,
    maps: 1,
    node: '/lab/adv7482',
    subdev_node: '/lab/adv7482/port@a/endpoint',
  });

/** imx290 binds only by the device tree. It leaves its reset in standby. */
const imx290 = (bus: number, words: object): string =>
  chip(bus, 'imx290lqr', {
    node: '/lab/imx290',
    clock: 37_125_000,
    preset: '0x3000:010001',
    ...words,
  });

/** Returns the lines for a receiver at /dev/videoN whose frames come from its sensor's registers. */
export const camera = (
  node: number,
  bus: number,
  driver: 'imx219' | 'imx290',
  words = {},
): string[] => [
  receiver(node, 'unicam', { camera: 1 }),
  driver === 'imx290' ? imx290(bus, words) : sensor(bus, driver, words),
];

export const LOAD_CARD = 'busybox insmod $LAB_MODULES/boardcard.ko';

export const buildCommand = (lines: string[]): string =>
  lines.map((text) => `echo '${text}' >${BOARD}`).join(' && ');
