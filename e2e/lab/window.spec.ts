import fs from 'node:fs';
import { expect, PARAMETERS, test } from './fixtures';

test('the window, inside the lab, polls, writes, exports, reopens, reloads and survives a hung driver', async ({
  lab,
}) => {
  const { host, guest } = lab.guest.exchange;
  await lab.sh('Xvfb :1 -screen 0 1400x900x24 >/dev/null 2>&1 &');
  await lab.runScript('window', `${guest}/bridge.json`, { timeoutMs: 540_000 });
  await lab.sh(`echo 0 >${PARAMETERS}/hang`);
  expect(await lab.v4l2dbg('bridge0', 0x20)).toBe(0xc0ffee);
  const { source, chips } = JSON.parse(fs.readFileSync(`${host}/bridge.json`, 'utf8'));
  expect(source).toMatchObject({ driver: 'labcard', busInfo: 'platform:labcard' });
  expect(source.kernel).toBe((await lab.sh('uname -r')).trim());
  expect(chips[0].registers[8]).toEqual({ address: '0x20', size: 4, value: '0x00c0ffee' });
});
