import { expect, test } from 'vitest';
import { effectiveMap } from '../../chips/effective-map';
import { roleOf, roleOfName, standbyBit, repeatedRegisters } from './special-registers';

test.each([
  ['IMX290_REGHOLD', 'it is a group hold'],
  ['GROUPED_PARAMETER_HOLD', 'it is a group hold'],
  ['OV5648_GROUP_ACCESS_REG', 'it is a group hold'],
  ['SOFTWARE_RST', 'it is a reset'],
  ['SYS_RESET02', 'it is a reset'],
  ['SC_SCCB_ID', 'it holds a bus address'],
  ['I2C_DEV_ID', 'it holds a bus address'],
  ['DEVICE_ID', undefined],
  ['OTP_PROGRAM_CTRL', 'it belongs to one-time memory'],
  ['FIFO_INT_THRESHOLD', undefined],
  ['SAMPLE_HOLD_DELAY', undefined],
  ['BURST_START', undefined],
  ['HSYNC_FIRST', undefined],
  ['SLAVE_MODE', undefined],
  ['UNLOCKED', undefined],
])('%s: %s', (name, reason) => expect(roleOfName(name)?.reason).toBe(reason));

test("conventional addresses count only without a name, and OmniVision's only on its sensors", () => {
  const chip = (entry, addressBytes = 2) => ({ entry, i2c: { wire: { addressBytes } } });
  const at = (address, register?) => ({ ref: { address }, register });
  expect(roleOf(chip('imx219'), at(0x103n)).reason).toBe('it is a reset');
  expect(roleOf(chip('ov5647'), at(0x3d80n)).isNeverWritten).toBe(true);
  expect(roleOf(chip('imx219'), at(0x3d80n))).toBeUndefined();
  expect(roleOf(chip('imx219'), at(0x103n, { name: 'GAIN' }))).toBeUndefined();
  expect(roleOf(chip('gc0308', 1), at(0x103n))).toBeUndefined();
});

test("imx219's unlock run is found whole, and a register that is only set again is not", () => {
  const writes = [
    [0x100, 0],
    [0x30eb, 5],
    [0x30eb, 12],
    [0x300a, 255],
    [0x300b, 255],
    [0x30eb, 5],
    [0x30eb, 9],
    [0x114, 1],
    [0x100, 1],
  ];
  const steps = writes.map(([address, value]) => ({
    kind: 'value',
    address: BigInt(address),
    value: BigInt(value),
  }));
  expect(repeatedRegisters(steps).unlocks).toEqual(new Set([0x30ebn, 0x300an, 0x300bn]));
});

test.each([
  [[0x01, 0x03], [], []],
  [[0x55, 0xaa], [7n], []],
  [[1, 2, 3, 4, 5, 6, 7, 8, 9], [], [7n]],
])('%j in a row: unlocks %s, ports %s', (values, unlocks, ports) => {
  const steps = values.map((value) => ({ kind: 'value', address: 7n, value: BigInt(value) }));
  expect(repeatedRegisters(steps)).toEqual({ unlocks: new Set(unlocks), ports: new Set(ports) });
});

test.each([
  ['imx219', 0x100n],
  ['imx290', 0x3000n],
  ['ov5647', 0x100n],
  ['ds90ub953', undefined],
])('the standby bit of %s', (name, address) => {
  expect(standbyBit(effectiveMap(name))?.ref.address).toBe(address);
});
