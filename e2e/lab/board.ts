import { expect, Lab, test as base } from './fixtures';
import { Guest } from './guest';
import { SENSORS } from './sensors';

const BOARD = '/sys/kernel/debug/board';

/** The only one that ov5640 takes. Each chip has a bus of its own. */
export const ADDRESS = 0x3c;

function line(verb: string, words: object) {
  const pairs = Object.entries(words).filter(([, value]) => value !== undefined);
  return [
    verb,
    ...pairs.map(([key, value]) => `${key}=${String(value).replaceAll(' ', '~')}`),
  ].join(' ');
}

export const receiver = (node: number, driver: string, name?: string) =>
  line('receiver', { node, driver, name });

export const chip = (bus: number, client: string, words = {}) =>
  line('chip', { bus, addr: ADDRESS, client, ...words });

/** A chip for one of the kernel's own drivers. */
export function sensor(bus: number, driver: string, words = {}) {
  const { acpi, ...needs } = SENSORS[driver];
  return chip(bus, acpi ?? driver, { ...needs, acpi: acpi && driver, ...words });
}

/** The lab with boardcard.ko in place of the usual card. */
export class BoardLab extends Lab {
  build(...lines: string[]) {
    return this.sh(lines.map((text) => `echo '${text}' >${BOARD}`).join(' && '));
  }

  stream(bus: number) {
    return this.build(line('stream', { bus }));
  }

  /** By bus: how many transfers there were, and the last byte written at each offset of the chip. */
  async traffic() {
    const buses = new Map<number, { transfers: number; written: Map<number, number> }>();
    for (const text of (await this.sh(`cat ${BOARD}`)).trim().split('\n')) {
      const [bus, offset, value] = text.split(' ').map(Number);
      if (Number.isNaN(offset)) buses.set(bus, { transfers: value, written: new Map() });
      else buses.get(bus).written.set(offset, value);
    }
    return buses;
  }

  /** The bytes that i2c-tools reads after writing these. */
  async i2c(bus: number, bytes: number[], length = 0, address = ADDRESS) {
    const read = length > 0 ? ` r${length}` : '';
    const text = await this.sh(
      `i2ctransfer -f -y ${bus} w${bytes.length}@${address} ${bytes.join(' ')}${read}`,
    );
    return text.trim().split(' ').map(Number);
  }

  /** Less the kernel's own test drivers, which are always there. */
  async i2cChips(options = '') {
    return (await this.json(`chips ${options}`))
      .filter(({ i2c }) => i2c)
      .sort((a, b) => a.i2c.bus - b.i2c.bus);
  }
}

export async function bootBoard(stock = false) {
  const board = new BoardLab(await Guest.boot({ card: null, stock }));
  await board.sh('busybox insmod $LAB_MODULES/boardcard.ko');
  return board;
}

export const test = base.extend<{ board: BoardLab }>({
  board: async ({ stock }, provide) => {
    const board = await bootBoard(stock);
    await provide(board);
    await board.guest.stop();
  },
});

export { expect };
