import { expect, test } from 'vitest';
import { withoutNames } from './privacy';

test.each([
  ['audit: acct="ann" exe="/usr/bin/sudo"', 'audit: acct="USER" exe="/usr/bin/sudo"'],
  [
    'mounted on /media/ann/disk and /run/media/ann',
    'mounted on /media/USER/disk and /run/media/USER',
  ],
  ['session of ann@bench7', 'session of USER@HOST'],
  ['host=bench7, domain=lab.example, nis-domain=lab', 'host=HOST, domain=HOST, nis-domain=HOST'],
])('the names in %s are replaced', (line, plain) => {
  expect(withoutNames(line, 'bench7')).toBe(plain);
});

test('paths of the kernel and of the device tree stay as they are', () => {
  const line = 'at drivers/media/i2c/imx219.c:10, /soc/i2c@7e205000/bench7@10';
  expect(withoutNames(line, 'bench7')).toBe(line);
});
