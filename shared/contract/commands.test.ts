import { expect, test } from 'vitest';
import { listCommands } from './commands';

test('no two commands share a key', () => {
  const keys = listCommands().flatMap((command) => command.keys ?? []);
  expect(keys).toEqual([...new Set(keys)]);
});
