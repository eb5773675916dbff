import fs from 'node:fs';
import path from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '../support/app';
import { findClippedNumbers } from '../support/clipping';

const DRIVER = `
#define CAM_REG_GAIN 0x13
static const struct regval cam_init[] = { {CAM_REG_GAIN, 0x20}, {0x55, 0x01} };
`;

/** Every screen and dialog, reached by keyboard alone: its name, the keys, and what shows that it is there. */
const TOUR: [string, string[], string][] = [
  [
    'grid',
    ['Control+2', 'Control+e', 'ArrowDown', 'Shift+ArrowRight'],
    '[aria-selected=true][data-address="0x11"]',
  ],
  ['writes', ['ArrowRight', '1', 'Enter', 'Control+5'], '[data-verdict]'],
  ['kept edits', ['Control+Shift+p', ...'keep my', 'Enter'], '.kept-bar'],
  [
    'context menu',
    ['Control+2', 'ContextMenu', 'ArrowDown', 'ArrowRight'],
    '[role=menu]:has-text("Binary")',
  ],
  ['question', ['Escape', 'ArrowDown', 'End', '1', 'Enter'], 'dialog:has-text("read-only")'],
  [
    'search',
    ['Escape', 'Control+f', 'm', 'o', 'd', 'e', 'Enter'],
    '[data-match][aria-selected=true]',
  ],
  ['watch', ['Escape', 'Control+p', 'Control+4'], '.empty-plot'],
  ['plot', ['F6'], '.tick'],
  ['trigger', ['F6', 'F8'], 'dialog'],
  ['palette', ['Escape', 'Control+Shift+p', ...'formu'], '[role=option]'],
  ['formula', ['Enter'], 'dialog:has-text("log10")'],
  ['names', ['Escape', 'Control+t'], '.names'],
  ['edit in place', ['F2'], '.in-place'],
  ['entry editor', ['Escape', 'Control+n'], '#register-name:focus'],
  ['filter', ['Escape', 'Control+Shift+p', ...'non-z', 'Enter'], '.filter'],
  ['baseline', ['Control+Shift+p', ...'show:', 'Enter', 'Control+t', 'Control+b'], '.baseline-bar'],
  ['comparison', ['Control+2', '4', 'Enter', 'Control+d', 'F9'], '.differences'],
  ['code', ['Control+Alt+k'], 'pre'],
  ['file', ['Escape', 'Control+1', 'End', 'Enter'], '[aria-label="Close file"]'],
  ['restore', ['Control+Shift+y'], '.run-bar:has-text("Find what differs")'],
  ['overlay', ['Control+1', 'ArrowUp', 'Enter'], '.illustration'],
  ['receiver', ['ArrowUp', 'ArrowUp', 'Enter'], '.receiver pre'],
  ['powered down', ['ArrowUp', 'Enter'], '.asleep'],
  ['no access', ['ArrowUp', 'Enter'], '.empty .failure-note'],
  ['ranges', ['ArrowUp', 'Enter'], '[name=ranges]'],
  ['ranges dialog', ['Control+Shift+g'], 'dialog [name=ranges]'],
  ['map preview', ['Escape', 'Control+m'], 'dialog:has-text("as the map of")'],
  ['file preview', ['Escape', 'Control+o'], 'dialog:has-text("2 writes")'],
  ['program', ['Tab', 'Enter'], '.steps'],
  ['diagnosis', ['Control+Shift+x'], '.check-line'],
  ['add a chip', ['Control+i'], 'dialog [name=place]'],
  ['SSH', ['Escape', 'Control+Shift+h'], 'dialog [name=target]'],
  ['shortcuts', ['Escape', 'F1'], '.shortcuts'],
  ['manual', ['Escape', 'Control+F1'], '.manual article h1'],
  ['about', ['Escape', 'Shift+F1'], '.about-text:has-text("Electron")'],
  ['welcome', ['Escape', 'Control+1', 'Home', 'Enter', 'Control+Shift+l'], '.recent'],
];

async function seriousFindings(app, screen, rule?: string) {
  // Electron cannot open the extra page that the default mode needs.
  const axe = new AxeBuilder({ page: app.page }).setLegacyMode();
  const { violations } = await (rule ? axe.withRules(rule) : axe).analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes: [node] }) => `${screen}: ${id}: ${node.html} ${node.failureSummary}`);
}

/** A theme changes only colours. */
async function findingsInBothThemes(app, screen) {
  await app.page.emulateMedia({ colorScheme: 'light', reducedMotion: 'reduce' });
  const findings = await seriousFindings(app, `${screen} in light`);
  await app.page.emulateMedia({ colorScheme: 'dark' });
  return [...findings, ...(await seriousFindings(app, `${screen} in dark`, 'color-contrast'))];
}

test('every screen is reached by keyboard, with no serious axe finding in light or dark', async ({
  app,
  folder,
}) => {
  test.setTimeout(360_000);
  const driver = path.join(folder, 'cam.c');
  fs.writeFileSync(driver, DRIVER);
  await app.chooseInDialogs(driver);
  const findings = [];
  for (const [screen, keys, proof] of TOUR) {
    for (const key of keys) await app.page.keyboard.press(key, { delay: 120 });
    await expect(app.page.locator(proof).first(), screen).toBeVisible();
    findings.push(...(await findingsInBothThemes(app, screen)));
  }
  expect(findings).toEqual([]);
});

test("a search's plan and a log's findings have no serious axe finding", async ({ app }) => {
  await app.button(/Find why a board is broken/).click();
  await app.button('Find the cause…').click();
  await app.button('Start the search').waitFor();
  expect(await findingsInBothThemes(app, 'plan')).toEqual([]);
  await app.paste('mipi2-csi2-hw ERR1:0x1000000');
  await app.button('Copy and close').waitFor();
  expect(await findingsInBothThemes(app, 'log')).toEqual([]);
});

test('the questions that the tour does not meet have no serious axe finding', async ({ app }) => {
  async function check(title) {
    await expect(app.page.getByRole('dialog')).toContainText(title);
    expect(await seriousFindings(app, title)).toEqual([]);
    await app.press('Escape');
  }
  await app.allowWrites();
  await app.pin('GAIN');
  await app.openText('[Start]\nREG= 0x55, 0x01\nREG= 0x56, 0x01\n');
  await app.applyTo('demo-sensor 1-0021');
  await app.button('Step').click();
  await expect(app.page.getByRole('tab', { name: 'Writes 1' })).toBeVisible();
  await app.choose(app.watched('GAIN').first(), 'Restore the reset value');
  await expect(app.page.getByRole('tab', { name: 'Writes 2' })).toBeVisible();
  await app.press('Control+z');
  await check('it was stale');

  await app.pick('demo-decoder');
  await app.goTo('EVENTS');
  await app.button('Read once').click();
  await app.button('Bit 7').click();
  await app.button('Write').click();
  await check('Read the register first?');

  await app.menu('addChip');
  await app.page.getByLabel('Bus and 7-bit address').fill('1:0x50');
  await app.press('Enter');
  await app.page.getByLabel('Address width').selectOption('8');
  await app.giveRanges('0-f');
  await app.edit(0, '55');
  await check('EEPROMs live at');
  await app.goTo('0x20');
  await check('to the ranges?');
  await app.menu('chooseEntry');
  await check('Which chip is');
});

test('the trace, the controls and an explanation have no serious axe finding', async ({ app }) => {
  await app.allowWrites();
  await app.page.getByRole('tab', { name: 'Controls' }).click();
  await app.menu('toggleTrace');
  await expect(app.page.locator('.events')).toContainText('BRIGHTNESS');
  await app.menu('toggleTrace');
  const findings = await findingsInBothThemes(app, 'trace');
  await app.button('Explain Exposure').click();
  await app.button('Explain').click();
  await expect(app.button('Done')).toBeVisible();
  expect([...findings, ...(await seriousFindings(app, 'explanation'))]).toEqual([]);
});

test('a driver check and a report have no serious axe finding', async ({ app }) => {
  await app.allowWrites();
  await app.menu('checkDriver');
  await app.button('Check').click();
  await app.button('Copy as text').waitFor();
  const findings = await findingsInBothThemes(app, 'check');
  await app.press('Escape');
  await app.menu('saveReport');
  await app.button('Collect').click();
  await app.button('Save…').waitFor();
  expect([...findings, ...(await findingsInBothThemes(app, 'report'))]).toEqual([]);
});

test('the picture, the pipeline and the timing have no serious axe finding, and clip no number', async ({
  app,
}) => {
  const findings = [];
  async function check(screen, proof) {
    await expect(app.page.locator(proof).first(), screen).toBeVisible();
    findings.push(
      ...(await findingsInBothThemes(app, screen)),
      ...(await app.page.evaluate(findClippedNumbers)),
    );
  }
  await app.resize(1024, 640);
  await app.allowWrites();
  await app.goTo('GAIN');
  await app.press('F12');
  await app.menu('toggleOverrides');
  await expect(app.page.locator('.channel').first()).toBeVisible();
  await app.menu('sweep');
  await app.page.getByLabel('Step', { exact: true }).fill('200');
  await app.button('Sweep').click();
  await check('response', '.sweep-plot');
  await app.press('Escape');
  await app.press('F12');
  await check('picture', '[data-stale=true]');
  await app.press('Control+9');
  await check('pipeline', '.pipeline-link');
  await app.button('Formats…').click();
  await app.page.getByRole('combobox', { name: 'Size' }).selectOption('320x240');
  await check('formats', 'dialog .preview');
  await app.press('Escape');
  await app.press('Control+0');
  await check('timing', '.timing-table');
  expect(findings).toEqual([]);
});
