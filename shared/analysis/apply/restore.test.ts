import { expect, test } from 'vitest';
import { range } from '../../chips/testing/ranges';
import { blockOf } from '../../model/register-block';
import { diffSides } from '../compare/diff';
import { describePlan, describeStep } from './describe';
import { differingValues } from './differences';
import { planApply } from './plan';
import { reversalOf, surveyChip } from './restore';

const chip = {
  key: 'cam',
  name: 'cam',
  kind: 'subdev',
  readable: true,
  i2c: { bus: 1, address: 0x10, wire: { addressBytes: 1, byteOrder: 'big', autoIncrement: true } },
  layout: { reach: [range(0, 0xff)], readHazards: [], writeHazards: [] },
};
const map = { registers: [{ name: 'EXPOSURE', address: 2n, size: 2, fields: [] }] };
const FAILED = { cause: 'No answer', errno: 'ENXIO' };

const block = (...values) =>
  blockOf(
    values.map((value, at) => ({
      address: BigInt(at),
      size: 1,
      ...(value === FAILED ? { problem: FAILED } : { value: BigInt(value) }),
    })),
  );
const file = { name: 'cam', saved: { name: 'cam', registers: block(1, 2, 3, 4, 5, 6) } };
const held = block(1, 9, 3, 8, FAILED, 6);
const everything = planApply(chip, map, file).steps;

test('a restore writes the values that are known to differ, each as a whole', () => {
  const plan = planApply(chip, map, file, { held });
  expect(plan.steps.map((step) => describeStep(step))).toEqual([
    '0x01 = 0x02',
    '0x02 = 0x03',
    '0x03 = 0x04',
  ]);
  expect(describePlan(plan)).toBe(
    '3 writes. Left out: 1 unreadable on the chip, 2 the same on the chip',
  );
});

test('its reversal puts back only what changed, the last message first', () => {
  const { steps, unread } = reversalOf(chip, everything, held);
  expect(steps.map((step) => describeStep(step))).toEqual([
    '0x02 = 0x03',
    '0x03 = 0x08',
    '0x01 = 0x09',
  ]);
  expect([steps[1].continues, unread]).toEqual([true, 1]);
  const masked = [{ address: 1n, value: 0x04n, mask: 0x0cn }];
  expect(reversalOf(chip, masked, held).steps).toEqual([{ address: 1n, value: 8n, mask: 0x0cn }]);
});

test('only the differing registers are sampled for noise', async () => {
  const sampled = [];
  const findNoise = async (_chip, spans) => (sampled.push(...spans), new Map([[1n, 1n]]));
  const survey = await surveyChip(chip, everything, { read: async () => held, findNoise }, true);
  expect(sampled).toEqual([{ first: 1n, last: 3n }]);
  expect(planApply(chip, map, file, survey).steps.map(({ address }) => address)).toEqual([2n, 3n]);
});

test('a chip that gives no values is not taken for one where nothing differs', async () => {
  const read = async () => block(...Array(6).fill(FAILED));
  await expect(surveyChip(chip, everything, { read }, true)).rejects.toThrow(
    /Nothing was written.*ENXIO/,
  );
  for (const blind of [{ readable: false }, { noReadBack: true }]) {
    await expect(surveyChip({ ...chip, ...blind }, everything, { read }, true)).rejects.toThrow(
      'not known which differ',
    );
  }
});

test("a comparison's differences keep the file's order, and leave noisy bits alone", () => {
  const program = [3n, 2n, 1n].map((address) => ({ kind: 'value', address, value: 0n }));
  const noise = new Map([[1n, 0x01n]]);
  const diff = diffSides({ registers: held }, { registers: file.saved.registers, program }, noise);
  expect(differingValues(diff, 'b', chip, map)).toEqual([
    { kind: 'value', address: 3n, value: 4n, size: 1 },
    { kind: 'value', address: 2n, value: 3n, size: 1 },
    { kind: 'value', address: 1n, value: 2n, size: 1, mask: 0xfen },
  ]);
});
