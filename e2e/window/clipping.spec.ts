import path from 'node:path';
import { expect, test } from '../support/app';
import { findClippedNumbers } from '../support/clipping';

const WIDEST = {
  registers: [
    {
      name: 'DESCRIPTOR_WITH_A_LONG_NAME',
      address: '0x1000',
      size: 8,
      description: 'Holds 1234567890 or 9876543210, and never 1122334455 or 5544332211',
      fields: [
        { name: 'BUFFER_ADDRESS', msb: 63, lsb: 16 },
        { name: 'LENGTH', msb: 15, lsb: 0 },
      ],
    },
  ],
};
const DUMP = '0x00000000: 0x21cf4fe2\n0x00001000: 0x7fffefff\n0x00001004: 0xc3ffffff\n';

test('the check finds a clipped number', async ({ app }) => {
  await app.page.evaluate(() => {
    for (const [tag, property] of [
      ['div', 'textContent'],
      ['input', 'value'],
    ]) {
      const element = document.querySelector('.toolbar').appendChild(document.createElement(tag));
      element[property] = '1572864';
      Object.assign(element.style, { width: '30px', overflow: 'hidden' });
    }
  });
  expect(await app.page.evaluate(findClippedNumbers)).toEqual([
    '1572864 in "1572864"',
    '1572864 in an input',
  ]);
});

for (const [width, height] of [
  [1024, 640],
  [1920, 1080],
]) {
  test(`no number is clipped at ${width}x${height}`, async ({ app, folder }) => {
    const clipped = [];
    async function look(view, proof) {
      await expect(app.page.locator(proof).first(), view).toBeVisible();
      for (const each of await app.page.evaluate(findClippedNumbers))
        clipped.push(`${view}: ${each}`);
    }
    await app.resize(width, height);
    await app.allowWrites();
    await look('sensor', '[data-state=live]');
    await app.pick('demo-sleeper');
    await look('sleeping sensor', '.asleep');

    await app.pick('demo-bridge');
    await app.edit(0x1c, 'fedcba98');
    await look('bridge and writes', '[data-verdict]');
    await app.goTo('CHIP_ID');
    await app.press('Control+p');
    await app.loadMap(path.join(folder, 'wide.json'), JSON.stringify(WIDEST));
    await app.page.getByRole('grid').press('End');
    await app.button('Watch DESCRIPTOR_WITH_A_LONG_NAME').click();
    await app.press('F6');
    await look('names and watch list', '.watch .value:text("9223389")');
    await app.choose(app.watched('DESCRIPTOR_WITH_A_LONG_NAME').first(), 'Binary');
    await app.page.locator('.ruler').click({ position: { x: 2, y: 28 } });
    await look('binary, and a marker', '.flag');
    await app.button('Live').click();

    await app.page.locator('.names .value[data-tip]').last().hover();
    await look('tooltip', '[role=tooltip]');
    await app.paste(DUMP);
    await look('preview of a file', '.preview');
    await app.button('Open').click();
    await look('file', '[aria-label="Close file"]');
    await app.button('Apply…').click();
    await app.page.getByLabel('To the chip').selectOption({ label: 'demo-bridge' });
    await app.page.getByLabel('Only what differs').uncheck();
    await app.button('Read the chip').click();
    await look('apply', '.steps [data-state=live]');
    await app.button('Compare').click();
    await app.page.getByLabel('Side B').selectOption({ label: 'demo-bridge (live)' });
    await app.button('Compare now').click();
    await look('comparison', '.differences [data-kind]');

    await app.openText('[Start]\nREG= 0x1000, 0xfedcba98\nDELAY= 123456\n');
    await look('program', '.steps');

    for (const [kind, proof] of [
      ['capture', '[name=sizeImage]'],
      ['output', '.overlay:not(:has([name=sizeImage])) form'],
    ]) {
      await app.pick(`Overlay ${kind}`);
      await look(`${kind} overlay`, proof);
    }
    await app.menu('doctor');
    await look('diagnosis', '.check-line');
    expect(clipped).toEqual([]);
  });
}
