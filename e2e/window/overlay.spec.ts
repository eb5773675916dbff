import path from 'node:path';
import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

const flag = (app, name) => app.page.getByRole('switch', { name, exact: true });

function resultAt(app, x, y) {
  return app.page
    .getByRole('img', { name: 'Result' })
    .evaluate(
      (canvas, at) =>
        [...canvas.getContext('2d').getImageData(at[0], at[1], 1, 1).data].slice(0, 3),
      [x, y],
    );
}

test('the panel shows the framebuffer, and its switches obey the write guard', async ({ app }) => {
  await app.pick('Overlay output');
  await expect(app.page.getByRole('region', { name: 'Framebuffer' })).toContainText(
    /\/dev\/fb0.*720 × 576.*AR15 \(ARGB555\)/,
  );
  await expect(
    app.page.getByRole('region', { name: 'Capabilities' }).getByRole('listitem'),
  ).toHaveCount(8);
  await expect(app.page.getByRole('switch')).toHaveCount(6);
  await app.page.getByText('1 flag that cannot be set here').click();
  await expect(flag(app, 'PRIMARY')).toBeDisabled();
  await expect(app.page.getByRole('form', { name: 'Format' })).toHaveCount(0);
  await flag(app, 'CHROMAKEY').click();
  await expect(app.notice('Writes are off')).toBeVisible();
  await expect(flag(app, 'CHROMAKEY')).not.toBeChecked();
});

test('flags show what the driver accepted, and can be restored', async ({ app }) => {
  await app.allowWrites();
  await app.pick('Overlay output');
  for (const name of ['CHROMAKEY', 'SRC_CHROMAKEY', 'LOCAL_ALPHA']) {
    await flag(app, name).click();
    await expect(flag(app, name)).toBeChecked();
  }
  await expect(flag(app, 'CHROMAKEY')).not.toBeChecked();
  await app.press('Control+z');
  await expect(flag(app, 'LOCAL_ALPHA')).not.toBeChecked();

  await flag(app, 'OVERLAY').click();
  await expect(app.page.getByRole('region', { name: 'Last change' })).toContainText(
    'flagsSRC_CHROMAKEYAcceptedOVERLAY, SRC_CHROMAKEY (differs)',
  );
  await flag(app, 'LOCAL_ALPHA').click();
  await flag(app, 'GLOBAL_ALPHA').click();
  await expect(app.page.locator('.failure-note')).toContainText(/EINVAL.*one alpha mode/);
  await expect(flag(app, 'GLOBAL_ALPHA')).not.toBeChecked();

  await app.button('Switch on').click();
  await expect(app.page.locator('[data-tab=writes]')).toContainText('cannot be read back');
});

test('the key and alpha reach the driver and the illustration, and are in a device snapshot', async ({
  app,
  folder,
}) => {
  await app.allowWrites();
  await app.pick('Overlay output');
  await app.page.getByLabel('Key colour').fill('#ff0000');
  await expect(app.page.getByLabel('Chroma key')).toHaveValue('0x7c00');
  await app.page.getByLabel('Global alpha').fill('255');
  await app.page.getByLabel('Left').fill('-900');
  await app.button('Set window').click();
  await expect(app.page.getByLabel('Left')).toHaveValue('-720');
  await expect(app.writes().first()).toContainText(
    'the driver set window left to -720 instead of -900',
  );
  await flag(app, 'GLOBAL_ALPHA').click();
  // The window has left the picture, so there is only video.
  await expect.poll(() => resultAt(app, 25, 60)).toEqual([191, 191, 191]);
  await app.page.getByLabel('Left').fill('360');
  await app.button('Set window').click();
  await expect.poll(() => resultAt(app, 120 + 25, 60)).toEqual([255, 0, 0]);
  expect(await resultAt(app, 25, 60)).toEqual([191, 191, 191]);
  await app.page.getByLabel('Left').fill('0');
  await app.button('Set window').click();
  await expect.poll(() => resultAt(app, 25, 60)).toEqual([255, 0, 0]);
  await flag(app, 'CHROMAKEY').click();
  await expect.poll(() => resultAt(app, 25, 60)).toEqual([191, 191, 191]);

  await app.chooseInDialogs(path.join(folder, 'device.json'));
  await app.menu('exportDevice');
  await expect(app.notice('Saved')).toBeVisible();
  await app.menu('openFile');
  await app.page.getByRole('treeitem', { name: 'Overlay output' }).nth(1).click();
  await expect(flag(app, 'CHROMAKEY')).toBeDisabled();
  await expect(flag(app, 'CHROMAKEY')).toBeChecked();
  await expect(app.page.getByLabel('Chroma key')).toHaveValue('0x7c00');
});

test('typed values outlast a change of flags, but not their own write', async ({ app }) => {
  const [alpha, left] = [app.page.getByLabel('Global alpha'), app.page.getByLabel('Left')];
  await app.allowWrites();
  await app.pick('Overlay output');
  await alpha.fill('77');
  await flag(app, 'GLOBAL_ALPHA').click();
  await expect(flag(app, 'GLOBAL_ALPHA')).toBeChecked();
  await expect(alpha).toHaveValue('77');

  // The second write leaves the window as it was, and the form must still show that.
  for (const typed of ['-900', '-901']) {
    await left.fill(typed);
    await app.button('Set window').click();
    await expect(left).toHaveValue('-720');
  }
});

test("a capture overlay's format can be edited", async ({ app }) => {
  await app.allowWrites();
  await app.pick('Overlay capture');
  await app.page.getByText(/flags that cannot be set here/).click();
  await expect(flag(app, 'GLOBAL_ALPHA')).toBeDisabled();
  await expect(app.page.getByText('The device lacks the GLOBAL_ALPHA capability')).toBeVisible();
  await app.page.getByRole('form', { name: 'Format' }).getByLabel('Width').fill('1280');
  await app.button('Set format').click();
  await expect(app.page.getByRole('region', { name: 'Framebuffer' })).toContainText(
    /0xd0000000.*1280 × 768.*2560/,
  );
});

test('the command shows and changes an overlay', () => {
  expect(regscope('--demo overlay').stdout).toMatch(
    /\[x\] +SRC_CHROMAKEY +0x80[^]*\[ \] +SRC_CHROMAKEY +0x40/,
  );
  const changed = regscope(
    '--demo overlay --set chromakey,GLOBAL_ALPHA --chromakey 0x7c1f --alpha 0 --json',
  );
  expect(JSON.parse(changed.stdout)).toMatchObject({
    flags: 0x16,
    window: { chromakey: 0x7c1f, globalAlpha: 0 },
  });
  expect(regscope('--demo -d 0 overlay --format 800x600:RGBO').stdout).toContain('RGBO (RGB555)');
  expect(regscope('--demo overlay --set LOCAL_ALPHA,GLOBAL_ALPHA').status).toBe(1);
  for (const bad of ['--set NOPE', '--alpha 256', '--set PRIMARY', '--on --off']) {
    expect(regscope(`--demo overlay ${bad}`).status).toBe(2);
  }
});
