import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/app';

/** Every screen, reached by keyboard alone: its name, the keys, and what shows that it is there. */
const TOUR: [string, string[], string][] = [
  [
    'grid',
    ['Control+2', 'Control+e', 'ArrowDown', 'Shift+ArrowRight'],
    '[aria-selected=true][data-address="0x11"]',
  ],
  ['writes', ['ArrowRight', '1', 'Enter', 'Control+5'], '[data-verdict]'],
  ['watch', ['Control+p', 'Control+4'], '.plot canvas'],
  ['trigger', ['F8'], 'dialog'],
  ['names', ['Escape', 'Control+t'], '.names'],
  ['entry editor', ['Control+n'], '#register-name:focus'],
  ['baseline', ['Control+t', 'Control+b'], '.baseline-bar'],
  ['comparison', ['Control+2', '4', 'Enter', 'Control+d', 'F9'], '.differences'],
  ['code', ['Control+Alt+k'], 'pre'],
  ['file', ['Escape', 'Control+1', 'End', 'Enter'], '[aria-label="Close file"]'],
  ['apply', ['Control+Shift+y'], '.preview'],
  ['overlay', ['Escape', 'Control+1', 'ArrowUp', 'Enter'], '.illustration'],
  [
    'powered down',
    ['ArrowUp', 'ArrowUp', 'Enter', 'Control+t', 'Control+t'],
    '.grid [data-state=failed]',
  ],
  ['no access', ['Control+1', 'ArrowUp', 'Enter'], '.empty .failure-note'],
  ['ranges', ['ArrowUp', 'Enter'], '[name=ranges]'],
  ['diagnosis', ['Control+Shift+x'], '.check-line'],
  ['SSH', ['Control+Shift+h'], 'dialog'],
  ['shortcuts', ['Escape', 'F1'], '.shortcuts'],
  ['about', ['Escape', 'Shift+F1'], '.about-text:has-text("Electron")'],
  ['welcome', ['Escape', 'Control+Shift+l'], '.empty h1'],
];

for (const colorScheme of ['light', 'dark'] as const) {
  test(`every screen is reached by keyboard, with no serious axe finding, in ${colorScheme}`, async ({
    app,
  }) => {
    test.setTimeout(180_000);
    await app.page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const findings = [];
    for (const [screen, keys, proof] of TOUR) {
      for (const key of keys) await app.page.keyboard.press(key, { delay: 120 });
      await expect(app.page.locator(proof).first(), screen).toBeVisible();
      // Electron cannot open the extra page that the default mode needs.
      const { violations } = await new AxeBuilder({ page: app.page }).setLegacyMode().analyze();
      for (const { id, impact, nodes } of violations) {
        if (impact === 'serious' || impact === 'critical')
          findings.push(`${screen}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
      }
    }
    expect(findings).toEqual([]);
  });
}
