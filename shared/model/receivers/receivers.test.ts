import { expect, test } from 'vitest';
import { HARMLESS, receiverOf } from './receivers';

test("Rockchip's drivers power the sensor on an open, but mainline's rkisp1 is not said to", () => {
  const powers = ['rkcif', 'rkisp', 'rkisp_v5', 'rkisp1'].map(
    (driver) => receiverOf({ driver }).power,
  );
  expect(powers).toEqual(['node', 'node', 'node', undefined]);
  expect(receiverOf({ driver: 'rkisp1' }).opening).toBeUndefined();
});

test("a Jetson is known by its node's name, and a Xavier or Orin by its driver too", () => {
  const name = 'vi-output, imx219 9-0010';
  expect(receiverOf({ driver: 'tegra-camrtc-capture-vi', name }).rawStorage).toBe('high');
  expect(receiverOf({ driver: 'vi', name })).toMatchObject({ power: 'stream' });
  expect(receiverOf({ driver: 'vi', name }).rawStorage).toBeUndefined();
  const mainline = receiverOf({ driver: 'tegra-video', name: '54080000.vi-output-0' });
  expect([mainline.opening, mainline.power]).toEqual([HARMLESS, undefined]);
});

test("mainline's IPU6 driver is harmless, and Intel's own is not", () => {
  const drivers = ['intel_ipu6_isys.isys', 'intel-ipu6-isys'];
  expect(drivers.map((driver) => receiverOf({ driver }).opening === HARMLESS)).toEqual([
    true,
    false,
  ]);
});

test('nothing is assumed of an unknown driver', () => {
  expect(receiverOf({ driver: 'acme-csi', name: 'acme' })).toEqual({});
});
