import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

test('receiver streams, and asks for a status, only when told to', () => {
  const idle = regscope('--demo receiver --json');
  expect(idle.status).toBe(0);
  expect(JSON.parse(idle.stdout)).toMatchObject({ since: 'boot', interrupts: [{ total: 0 }] });
  expect(regscope('--demo receiver --status').stderr).toMatch(/not asked.*--stream/s);
  expect(regscope('--demo receiver --stream --status')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/since the stream started.*Frames received: [1-9]/s),
  });
});
