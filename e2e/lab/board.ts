import { ADDRESS, BOARD, buildCommand, line, LOAD_CARD } from './board-lines';
import { expect, Lab, test as base } from './fixtures';
import { Guest } from './guest';

/** A QEMU test guest with boardcard.ko, which simulates camera boards, in place of labcard.ko. */
export class BoardLab extends Lab {
  build(...lines: string[]) {
    return this.sh(buildCommand(lines));
  }

  stream(bus: number) {
    return this.build(line('stream', { bus }));
  }

  /** Waits until a program blocks at the point that a `hold` line has set. */
  untilHeld() {
    return this.sh('wait_for Y /sys/module/boardcard/parameters/is_holding', { timeoutMs: 60_000 });
  }

  /** Returns each I2C bus's transfer count, and the last byte written at each chip offset. */
  async traffic() {
    const buses = new Map<number, { transfers: number; written: Map<number, number> }>();
    for (const text of (await this.sh(`cat ${BOARD}`)).trim().split('\n')) {
      const [bus, offset, value] = text.split(' ').map(Number);
      if (Number.isNaN(offset)) buses.set(bus, { transfers: value, written: new Map() });
      else buses.get(bus).written.set(offset, value);
    }
    return buses;
  }

  /** Writes `bytes` with i2ctransfer, then reads and returns `length` bytes. */
  async i2c(bus: number, bytes: number[], length = 0, address = ADDRESS) {
    const read = length > 0 ? ` r${length}` : '';
    const text = await this.sh(
      `i2ctransfer -f -y ${bus} w${bytes.length}@${address} ${bytes.join(' ')}${read}`,
    );
    return text.trim().split(' ').map(Number);
  }

  /** Lists the I2C chips by bus. This leaves out vivid and vimc, which are always present. */
  async i2cChips(options = '') {
    return (await this.json(`chips ${options}`))
      .filter(({ i2c }) => i2c)
      .sort((a, b) => a.i2c.bus - b.i2c.bus);
  }
}

export const test = base.extend<{ board: BoardLab }>({
  board: async ({ stock }, provide) => {
    const board = new BoardLab(await Guest.boot({ card: null, stock }));
    await board.sh(LOAD_CARD);
    await provide(board);
    await board.guest.stop();
  },
});

export { expect };
