// What boardcard.ko is told, to build a board.
import { SENSORS } from './sensors';

export const BOARD = '/sys/kernel/debug/board';

/** The only one that ov5640 takes. Each chip has a bus of its own. */
export const ADDRESS = 0x3c;

export function line(verb: string, words: object): string {
  const pairs = Object.entries(words).filter(([, value]) => value !== undefined);
  return [
    verb,
    ...pairs.map(([key, value]) => `${key}=${String(value).replaceAll(' ', '~')}`),
  ].join(' ');
}

export const receiver = (node: number, driver: string, name?: string): string =>
  line('receiver', { node, driver, name });

export const chip = (bus: number, client: string, words = {}): string =>
  line('chip', { bus, addr: ADDRESS, client, ...words });

/** A chip for one of the kernel's own drivers. */
export function sensor(bus: number, driver: string, words = {}): string {
  const { acpi, ...needs } = SENSORS[driver]!;
  return chip(bus, String(acpi ?? driver), { ...needs, acpi: acpi && driver, ...words });
}

export const LOAD_CARD = 'busybox insmod $LAB_MODULES/boardcard.ko';

export const buildCommand = (lines: string[]): string =>
  lines.map((text) => `echo '${text}' >${BOARD}`).join(' && ');
