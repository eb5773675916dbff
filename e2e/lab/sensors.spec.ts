import { findEntry } from '../../shared/chips/library';
import { toMapFile } from '../../shared/formats/maps/json/map-file';
import { expect, test, type BoardLab } from './board';
import { ADDRESS, line, receiver, sensor } from './board-lines';
import { SENSORS } from './sensors';

const DRIVERS = Object.keys(SENSORS);
const FIRST_BUS = 10;
const GROUPS = 4;

/** Expected timing disagreements: these drivers really program other values than they declare. */
const OWN_DISAGREEMENTS = {
  // hi846 stops its start-up before writing the exposure control, so its table's 0x09d8 remains.
  hi846: [expect.stringContaining("the driver's 629 lines is 0.25 times")],
  ov5675: [expect.stringContaining("the driver's 2020 lines is 0.995")],
};

/** Returns the byte offset of a snapshot's register in the simulated chip's array. */
function offsetOf({ page = 0, address }, { word_bytes = 1 }) {
  return (page * 256 + Number(address)) * word_bytes;
}

/** Converts a snapshot's values to bytes, keyed by their offset in the simulated chip's array. */
function bytesOf({ registers }, needs) {
  const bytes = new Map();
  for (const register of registers.filter(({ value }) => value !== undefined)) {
    // On a paged chip, the register without a page is the selector, which is not in the array.
    if (register.page === undefined && registers.some(({ page }) => page !== undefined)) continue;
    const digits = register.value.slice(2).match(/../g);
    digits.forEach((byte, index) =>
      bytes.set(offsetOf(register, needs) + index, parseInt(byte, 16)),
    );
  }
  return bytes;
}

async function idByI2cTools(board: BoardLab, bus: number, id, needs) {
  const { addr_bytes = 2, word_bytes = 1, selector } = needs;
  const address = Number(id.address);
  const pointer = addr_bytes === 2 ? [address >> 8, address & 0xff] : [address & 0xff];
  const select = (page) => [selector, ...(word_bytes === 2 ? [0] : []), page];
  if (selector !== undefined) await board.i2c(bus, select(id.page ?? address >> 8));
  const bytes = await board.i2c(bus, pointer, id.size);
  return `0x${Buffer.from(id.byteOrder === 'little' ? bytes.reverse() : bytes).toString('hex')}`;
}

function checkDump(driver: string, dump, written: Map<number, number>) {
  const needs = SENSORS[driver];
  expect.soft(written.size, `${driver} writes something`).toBeGreaterThan(0);
  const bytes = bytesOf(dump.chips[0], needs);
  const hazards = dump.chips[0].registers
    .filter(({ skipped }) => skipped)
    .map((each) => offsetOf(each, needs));
  const wrong = [...written].filter(
    ([offset, value]) => bytes.get(offset) !== value && !hazards.includes(offset),
  );
  expect
    .soft(
      wrong.map(([offset]) => offset.toString(16)),
      `${driver}'s writes`,
    )
    .toEqual([]);
}

async function checkId(board: BoardLab, driver: string, bus: number, found) {
  const needs = SENSORS[driver];
  const { registers } = findEntry(driver).map;
  const id = toMapFile({ registers }).registers.find(({ name }) => name === 'CHIP_ID');
  expect.soft(found.id, `${driver}'s ID`).toBe(await idByI2cTools(board, bus, id, needs));
  expect
    .soft(found.matches || findEntry(driver).id.isResetValue, `${driver} is as expected`)
    .toBe(true);
}

/** Tests the library's timing formulas against the figures that each driver declares. */
async function checkTimings(board: BoardLab, drivers: string[]) {
  const timings = JSON.parse(await board.runScript('timings', drivers.join(' ')));
  for (const driver of drivers) {
    const { rows, disagreements, failures } = timings[driver];
    const figures = Object.keys(findEntry(driver).timing ?? {});
    const unknown = rows.filter(
      ({ figure, values }) => figures.includes(figure) && values.programmed === null,
    );
    expect.soft(unknown, `${driver}: ${JSON.stringify(failures)}`).toEqual([]);
    expect
      .soft(
        disagreements.map(({ text }) => text),
        driver,
      )
      .toEqual(OWN_DISAGREEMENTS[driver] ?? []);
  }
}

test("at least 48 of the kernel's sensor drivers probe, and each is listed once", async ({
  board,
}) => {
  await board.build(
    receiver(10, 'csi'),
    ...DRIVERS.map((driver, index) => sensor(FIRST_BUS + index, driver)),
  );
  const unbound =
    'for client in /sys/bus/i2c/devices/*[-:]00*; do [ -e $client/driver ] || cat $client/name; done';
  expect(await board.sh(unbound), await board.sh('busybox dmesg | tail -20')).toBe('');
  expect(DRIVERS.length).toBeGreaterThanOrEqual(48);
  const listed = (await board.i2cChips()).map(({ chip, i2c, readable }) => [
    chip,
    i2c.bus,
    Number(i2c.address),
    readable,
  ]);
  expect(listed).toEqual(
    DRIVERS.map((driver, index) => [driver, FIRST_BUS + index, ADDRESS, true]),
  );
});

// The drivers are split into groups, one test each. Odd groups run without CONFIG_VIDEO_ADV_DEBUG.
for (let group = 0; group < GROUPS; group++) {
  const drivers = DRIVERS.filter((_, index) => index % GROUPS === group);
  test.describe(() => {
    test.use({ stock: group % 2 === 1 });
    test(`the ID and every write of ${drivers.join(', ')} are read`, async ({ board }) => {
      const busOf = (driver: string) => FIRST_BUS + drivers.indexOf(driver);
      await board.build(
        receiver(10, 'csi'),
        ...drivers.map((driver) => sensor(busOf(driver), driver)),
        ...drivers.map((driver) => line('stream', { bus: busOf(driver) })),
      );
      const traffic = await board.traffic();
      const withId = drivers.filter((driver) => SENSORS[driver].preset);
      const results = await board.jsonOfEach([
        ...drivers.map((driver) => `dump ${driver}`),
        ...withId.map((driver) => `identify ${driver}`),
      ]);
      for (const driver of drivers)
        checkDump(driver, results.shift(), traffic.get(busOf(driver)).written);
      for (const driver of withId) await checkId(board, driver, busOf(driver), results.shift());
      await checkTimings(board, drivers);
    });
  });
}
