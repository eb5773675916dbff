import { expect, test } from 'vitest';
import { attempt } from '../base/failure';
import { checkSshTarget } from './ssh-target';

test.each([
  'board',
  'my_board-2.local',
  'pi@192.0.2.7',
  '::1',
  'root@fe80::1%eth0',
  '::ffff:192.0.2.7',
  'ssh://board',
  'ssh://pi@board:2222',
  'ssh://pi@[2001:db8::1]:22',
])('%s is a host', (target) => {
  expect(checkSshTarget(target)).toBe(target);
});

test('spaces around a host, and brackets around an address, are dropped', () => {
  expect(checkSshTarget(' pi@[::1]\n')).toBe('pi@::1');
});

test.each([
  '',
  '-v',
  '-oProxyCommand=true',
  '-l@board',
  'pi@-v',
  'ssh://-v',
  'board true',
  'board;true',
  'board\ntrue',
  '$(true)',
  '`true`@board',
  "o'board",
  'board%h',
  'pi@',
  '@board',
  'pi:secret@board',
  'ssh://board:0',
  'ssh://board:65536',
  'ssh://board/path',
  'http://board',
  'b'.repeat(256),
])('%j is refused', (target) => {
  expect(attempt(() => checkSshTarget(target))).toMatchObject({ failure: { refused: true } });
});

test('HOST:PORT is refused with the spelling that works', () => {
  expect(() => checkSshTarget('pi@board:2222')).toThrow('write ssh://pi@board:2222');
});
