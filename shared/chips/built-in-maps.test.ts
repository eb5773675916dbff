import { expect, test } from 'vitest';
import { formatMap } from '../formats/maps/json/map-file';
import { readMap } from '../formats/maps/read-map';
import { builtInMap, findI2cProfile, PROFILES } from './library';

const DRIVERS = ['tvp5150', 'saa7115', 'ov7670', 'mt9v011', 'imx219', 'ov5647'].concat(
  ['bridge', 'sensor', 'decoder', 'sleeper'].map((chip) => `demo-${chip}`),
);

test.each(DRIVERS)('the map of %s is already in normal form', (driver) => {
  const map = builtInMap(driver)!;
  expect(readMap(formatMap(map))).toEqual({ format: 'JSON', map, ignored: [] });
});

test.each(DRIVERS)('the map of %s has the read effects of its profile', (driver) => {
  const profile = PROFILES.find((entry) => entry.driver === driver) ?? findI2cProfile([driver]);
  const guarded = builtInMap(driver)!.registers.filter(({ readEffect }) => readEffect);
  expect(guarded.map(({ address, readEffect }) => [address, readEffect])).toEqual(
    (profile!.readHazards ?? []).map(({ first, reason }) => [first, reason]),
  );
});

test('a chip is found by the first word of its name', () => {
  expect(builtInMap('ov7670 0-0021')?.name).toBe('ov7670');
  expect(builtInMap('constructor')).toBeUndefined();
});
