import { expect, test } from 'vitest';
import { lanesOf } from './device-tree';

test.each([
  [4, 2],
  [1, undefined],
])('two data-lanes with bus-type %i count as %s', (type, lanes) => {
  const files = {
    'bus-type': `\0\0\0${String.fromCharCode(type)}`,
    'data-lanes': '\0\0\0\x01\0\0\0\x02',
  };
  const system = {
    list: (folder) => (folder.endsWith('endpoint') ? Object.keys(files) : ['endpoint']),
    readText: (path) => files[path.split('/').at(-1)],
  };
  expect(lanesOf(system, '/sensor')).toBe(lanes);
});
