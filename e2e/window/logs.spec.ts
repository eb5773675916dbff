import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

const LOG = `[    4.10] ov5640 1-0078: ov5640_read_reg: error: reg=300a <b>-6</b>
[    9.30] mipi2-csi2-hw ERR1:0x1000000 (crc,vc: 0)
`;

test('a pasted kernel log is explained as the command explains it', async ({ app }) => {
  await app.paste(LOG);
  const dialog = app.page.getByRole('dialog', { name: 'What Pasted 1 shows' });
  await expect(dialog.getByRole('region', { name: 'ov5640 1-0078' })).toContainText(
    /Seen.*<b>-6<\/b>.*Likely.*which is 0x3c/,
  );
  await expect(dialog).toContainText('checksum error on virtual channel 0');
  await app.button('Copy and close').click();
  await expect(dialog).toBeHidden();
  await expect
    .poll(async () => `${await app.clipboard()}\n`)
    .toBe(regscope('doctor -', LOG).stdout);
  expect(JSON.parse(regscope('doctor - --json', LOG).stdout).findings).toHaveLength(2);
  expect(regscope('doctor -', 'all is well\n')).toMatchObject({ status: 2, stdout: '' });
});

test('the diagnosis can be copied', async ({ app }) => {
  await app.menu('doctor');
  await app.button('Copy').click();
  await expect
    .poll(() => app.clipboard())
    .toMatch(/^Linux simulated\n[^]*demo-sleeper 1-0010: powered down\n/);
});
