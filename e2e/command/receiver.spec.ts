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

test('a receiver that is not kept powered is skipped, with no invented bus error', () => {
  const { stdout, stderr } = regscope('--demo read demo-csi-mmio FRAMES');
  expect(stdout).toBe('FRAMES skipped\n');
  expect(stderr).toContain('Keep it powered');
  expect(regscope('--demo dump demo-csi-mmio').stdout).not.toContain('EIO');
});

test("a report streams from the sensor, says why a stream failed, and lends no chip another's options", () => {
  expect(regscope('--demo report --keep-streaming').stdout).toMatch(/frame.png\)\n +.*640/);
  expect(regscope('--demo report demo-sleeper --keep-streaming').stdout).toMatch(
    /Last frame\n +not read. No capture node/,
  );
  expect(regscope('--demo report 1:0x21 1:0x5c --address-bits 16').status).toBe(2);
});
