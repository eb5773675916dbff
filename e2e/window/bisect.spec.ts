import fs from 'node:fs';
import path from 'node:path';
import { expect, test, type App } from '../support/app';
import { takePicture } from '../support/pictures';

const slowly = expect.configure({ timeout: 60_000 });
const region = (app: App, name: string) => app.page.getByRole('region', { name, exact: true });
const trials = (app: App) => app.page.getByRole('table', { name: 'Trials' }).locator('tbody tr');

/** Plans a search whose good side is a snapshot of these registers, and whose bad side is the chip. */
async function planWith(app: App, folder: string, values: Record<string, string>) {
  const file = path.join(folder, 'works.json');
  const registers = Object.entries(values).map(([address, value]) => ({ address, size: 1, value }));
  const chips = [{ name: 'demo-sensor 1-0021', registers }];
  fs.writeFileSync(
    file,
    JSON.stringify({ format: 'regscope-snapshot', version: 1, source: {}, chips }),
  );
  await app.chooseInDialogs(file);
  await app.menu('openFile');
  await app.button('Close file').waitFor();
  await app.menu('compare');
  await app.button('Compare now').click();
  await app.button('Find the cause…').click();
  await app.button('Start the search').waitFor();
}

test("the demo's broken board: the bit is found with no answer, and its cure is applied", async ({
  app,
}) => {
  test.slow();
  await app.resize(1366, 768);
  await app.button(/Find why a board is broken/).click();
  await expect(region(app, 'Comparison')).toContainText(/4\d different/);
  await takePicture(app, 'bisect-compare');
  await app.button('Find the cause…').click();
  await expect(region(app, 'Find the cause')).toContainText(
    /40 candidates, \d left out. One bit takes about 1\d trials/,
  );
  await expect(region(app, 'Left out')).toContainText('TEMPERATURE');
  await takePicture(app, 'bisect-plan');
  await app.button('Start the search').click();
  await expect(app.notice('Writes are off')).toBeVisible();
  await app.button('Switch writes on').click();
  await app.button('Start the search').click();
  await slowly(region(app, 'Result')).toContainText('The cause is 1 bit');
  const cause = app.page.getByRole('table', { name: 'Cause' }).getByRole('cell');
  await expect(cause).toHaveText(['0x87', '', 'bit 4', '0x00', '0x1b', '0x1b → 0x0b']);
  await expect.poll(() => app.isChecked('toggleStream')).toBe(false);
  await takePicture(app, 'bisect-result');

  await app.button('Copy as a C table').click();
  await expect.poll(() => app.clipboard()).toMatch(/0x87, 0x0b/);
  await app.button('Copy as Markdown').click();
  await expect.poll(() => app.clipboard()).toContain('| 0x87 |  | bit 4 | 0x00 | 0x1b |');
  await app.pick('demo-sensor 1-0021');
  await expect(app.cell(0x13)).toHaveText('10');
  await app.goTo('0x87');
  await app.edit(0x87, 'ff');
  await expect(app.cell(0x87)).toHaveText('ff');
  await app.menu('showBisect');
  await app.button('Apply the cure').click();
  await app.button('Keep it as an edit').click();
  await app.menu('showWrites');
  await expect(app.writes().first()).toContainText('wrote 0xef, reads 0xef');
  await expect(app.writes().last()).toContainText('each was undone');
  await expect(app.page.getByText('0x00 in the bits 0x10')).toBeVisible();
});

test('the user judges by keys, takes an answer back, and goes on after a restart', async ({
  launch,
  folder,
}) => {
  test.slow();
  let app = await launch();
  await expect(app.cell(0)).toHaveText('de');
  await app.resize(1366, 768);
  await app.allowWrites();
  await planWith(app, folder, { '0x13': '0x30', '0x50': '0x01', '0x51': '0x01', '0x52': '0x01' });
  await app.page.getByLabel('A trial is good if').selectOption('I say so');
  await app.button('Start the search').click();
  async function answer(key: string, trialsAfter: number) {
    await expect(app.button('Good')).toBeEnabled();
    await app.press(key);
    await expect(trials(app)).toHaveCount(trialsAfter);
  }
  /** The good side has three times the gain, and every trial but the bad side's has that gain. */
  async function answerByPicture(trialsAfter: number) {
    await expect(app.button('Good')).toBeEnabled();
    const mean = app.page.getByLabel('Mean', { exact: true });
    const isGood = !(await region(app, 'Trial under way').innerText()).includes('the bad side');
    await expect.poll(async () => Number(await mean.innerText()) > 400).toBe(isGood);
    await answer(isGood ? 'g' : 'b', trialsAfter);
  }
  await answerByPicture(1);
  await answer('c', 2);
  await answer('u', 1);
  await answerByPicture(2);
  await expect(app.button('Good')).toBeEnabled();
  await takePicture(app, 'bisect-judge');
  await app.electron.close();

  app = await launch();
  await expect(trials(app)).toHaveCount(2);
  await app.allowWrites();
  await app.button('Go on').click();
  await answerByPicture(3);
  await expect(app.button('Good')).toBeEnabled();
  // Stopping the stream undoes the trial, so no verdict may be given on it.
  await app.button('Stream').click();
  await app.button('Go on').click();
  for (let made = 4; made <= 7; made++) await answerByPicture(made);
  await expect(region(app, 'Result')).toContainText('GAIN');
  await app.button('Take back trial 4').click();
  await expect(trials(app)).toHaveCount(3);
  await expect(app.button('Go on')).toBeVisible();
});

test('a command judges only once the user has confirmed it', async ({ app, folder }) => {
  await app.allowWrites();
  await planWith(app, folder, { '0x50': '0x01' });
  await app.page.getByLabel('A trial is good if').selectOption('A command succeeds');
  await app.page.getByRole('combobox', { name: 'Each trial' }).selectOption('none');
  const command = `echo run >>${folder}/runs; exit 1`;
  await app.page.getByLabel('Shell command').fill(command);
  expect((await app.request('runJudge', { command })).failure.cause).toBe(
    'That command was not confirmed',
  );
  const asked = await app.answerNatively('Run');
  await app.button('Start the search').click();
  await expect(region(app, 'Result')).toContainText('The cause is not in these registers');
  expect(await asked()).toEqual([command]);
  expect(fs.readFileSync(path.join(folder, 'runs'), 'utf8')).toBe('run\n');
});
