import { expect, test } from '../support/app';

test('a stream without frames leads to what the receiver logged', async ({ app }) => {
  await app.pick('demo-sensor 1-0021');
  await app.allowWrites();
  await app.goTo('0x87');
  await app.edit(0x87, '10');
  await app.menu('toggleStream');
  await expect(app.page.getByRole('group', { name: 'Problem' })).toContainText(
    /no frame has come.*no high-speed clock.*wiring of the clock pair/s,
    { timeout: 15_000 },
  );
  await app.button('Show the receiver').click();
  await expect(app.page.getByRole('treeitem', { selected: true })).toHaveText('Receiver');
  const view = app.page.getByRole('region', { name: 'Receiver', exact: true });
  await expect(view).toContainText(
    /since the stream started.*Seen.*no high-speed clock.*Likely.*\): 0 in [\d,]+ ms/s,
  );
  await expect(view).not.toContainText('Frames received');
  await app.button('Ask the drivers for their status').click();
  await expect(view).toContainText('Frames received: 0');

  await app.button('Copy').click();
  await expect.poll(() => app.clipboard()).toMatch(/^\/dev\/video0: demo-capture.*seen: +no high/s);
});

test("the receiver's registers appear on request, and only while it is kept powered", async ({
  app,
}) => {
  await app.pick('Receiver');
  await app.button('Show its registers').click();
  await expect(app.page.getByText('This receiver is not kept powered')).toBeVisible();
  await expect(app.button('Try to read it anyway')).toHaveCount(0);
  await app.button('Keep powered').click();
  await expect(app.cell(0x14)).toHaveText('00000000');
  await expect(app.page.getByText('A zero proves nothing').first()).toBeVisible();
  await app.menu('toggleStream');
  await app.pin('FRAMES');
  await app.button('Live').click();
  await expect(app.watched('FRAMES').first()).not.toHaveText(/^(0|0x0+|)$/);
});

test("the receiver's registers are still listed after the engine is replaced", async ({ app }) => {
  await app.pick('Receiver');
  await app.button('Show its registers').click();
  await expect(app.page.getByText('This receiver is not kept powered')).toBeVisible();
  await app.pick('demo-sensor');
  await app.catchEngineThread();
  await app.pick('demo-csi-mmio');
  await app.button('Keep powered').click();
  await expect(app.cell(0x14)).toHaveText('00000000');
});
