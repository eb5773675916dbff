import { expect, test } from 'vitest';
import { describePlan } from '@shared/analysis/apply/describe';
import { killEngine } from './testing/main-process';
import { eventually, openPage, SENSOR } from './testing/page';

async function applying(script, chip = SENSOR) {
  const page = await openPage();
  await page.allowWrites(true);
  await page.openText(`[Start]\n${script}\n`);
  page.applyTo(chip);
  return page;
}

async function withBaseline() {
  const page = await openPage();
  await page.allowWrites(true);
  await page.setBaseline();
  const showBaseline = () => page.showFile(page.baselineFile(page.source()));
  return { page, showBaseline };
}

const outcomes = (page) => [...page.playback().outcomes.values()];
const runningJob = (page) => page.useJobs.getState().jobs[0];

test('a long apply can be cancelled, and says what was written', async () => {
  const page = await applying('REG= 0x55, 0x01\nDELAY= 50000\nREG= 0x56, 0x02');
  page.runCommand('applyRest');
  await eventually(() => runningJob(page)).toMatchObject({ title: 'Applying', done: 1, total: 3 });
  page.cancelJob(runningJob(page).name);
  await eventually(() => page.writes()[0]?.outcome).toMatch(
    /Stopped at step 2 of 3.*the last 0x55 = 0x01/,
  );
  expect(await page.read(0x56)).toBe(0n);
});

// The bridge's register 4 counts its own reads, so an unchanged value proves that there was none.
test('a sequence can be applied with no read at all', async () => {
  const page = await applying('REG= 0x04, 0x100', 'demo-bridge');
  page.usePlayback.setState({ verify: false });
  await page.play('applyRest');
  expect(page.writes()).toMatchObject([
    { verdict: 'unchecked', outcome: expect.stringContaining('1 step not read back') },
  ]);
  expect(await page.read(4, 'demo-bridge')).toBe(0x100n);
});

test('stepping never reads back a data port that the sequence writes again', async () => {
  const page = await applying('REG= 0x04, 0x100\nREG= 0x04, 0x200', 'demo-bridge');
  expect(page.cell(4, 'demo-bridge')).toBeUndefined();
  await page.play('applyStep');
  expect(page.writes()).toMatchObject([
    { outcome: expect.stringContaining('1 step not read back') },
  ]);
  expect([outcomes(page), page.playback().next]).toEqual([['unchecked'], 1]);
  await page.readTargets(page.playback());
  await page.notice('Nothing was read from demo-bridge');
  expect(page.obstacle('applyStep')).toBeUndefined();
  expect(await page.read(4, 'demo-bridge')).toBe(0x100n);
});

test('steps that were under way when the link was lost are not sent again unasked', async () => {
  const page = await applying('REG= 0x55, 0x01\nDELAY= 60000\nREG= 0x56, 0x02');
  page.runCommand('applyStep');
  await eventually(() => runningJob(page)?.done).toBe(1);
  killEngine();
  await eventually(() => outcomes(page)).toEqual(['written', 'unknown']);
  await eventually(() => page.useHost.getState().status).toBe('ready');
  await page.allowWrites(true);
  expect(page.obstacle('applyStep')).toContain('may have been written');
  page.usePlayback.setState({ playback: page.startedOver(page.playback()) });
  expect(page.obstacle('applyStep')).toBeUndefined();
});

test('chosen registers of a baseline are restored, without the read-only ones', async () => {
  const { page, showBaseline } = await withBaseline();
  await page.edit(0x13, 0x33);
  await page.edit(0x55, 0x33);
  showBaseline();
  page.setSelection(page.currentSource(), { anchor: 0x10n, cursor: 0x2fn });
  page.applyTo(SENSOR);
  expect(describePlan(page.playback().plan)).toContain('Left out: 4 read-only');
  page.changeChoice(page.playback(), { writesAll: true });
  expect(page.obstacle('applyRest')).toContain('Find noisy registers first');
  await page.surveyTarget(page.playback());
  await page.play('applyRest');
  expect(page.writes().at(-1).outcome).toContain('All 28 steps done');
  expect([await page.read(0x13), await page.read(0x55)]).toEqual([0x10n, 0x33n]);
});

test('a write outdates what a restore has found to differ, and so does its undo', async () => {
  const { page, showBaseline } = await withBaseline();
  async function findDifferences() {
    expect(page.obstacle('applyRest')).toContain('Find what differs');
    await page.surveyTarget(page.playback());
    return page.playback().plan.steps.map(({ address }) => address);
  }
  await page.edit(0x55, 0x33);
  showBaseline();
  page.applyTo(SENSOR);
  await page.changeUnseen(0xf0, 9);
  expect(await findDifferences()).toEqual([0x55n, 0xf0n]);
  await page.pick(SENSOR);
  await page.edit(0x56, 0x44);
  showBaseline();
  page.applyTo(SENSOR);
  expect(await findDifferences()).toEqual([0x55n, 0x56n, 0xf0n]);
  page.runCommand('undo');
  await page.notice('Undone');
  expect(await findDifferences()).toEqual([0x55n, 0xf0n]);
});

test('one step of a restore can be undone', async () => {
  const { page, showBaseline } = await withBaseline();
  await page.changeUnseen(0x55, 0x33);
  await page.changeUnseen(0xf0, 9);
  showBaseline();
  page.applyTo(SENSOR);
  await page.surveyTarget(page.playback());
  await page.play('applyStep');
  expect([await page.read(0x55), await page.read(0xf0)]).toEqual([0n, 9n]);
  page.runCommand('undo');
  await page.notice('Undone');
  expect(await page.read(0x55)).toBe(0x33n);
});

test('a restore is undone and redone as one step', async () => {
  const { page, showBaseline } = await withBaseline();
  await page.changeUnseen(0x55, 0x33);
  await page.changeUnseen(0xf0, 9);
  showBaseline();
  page.applyTo(SENSOR);
  await page.surveyTarget(page.playback());
  await page.play('applyRest');
  for (const [command, verb, values] of [
    ['undo', 'Undone', [0x33n, 9n]],
    ['redo', 'Redone', [0n, 0n]],
  ]) {
    page.runCommand(command);
    await page.notice(`${verb}: the restore of Baseline.*2 registers`);
    await eventually(() => [page.cell(0x55).value, page.cell(0xf0).value]).toEqual(values);
  }
});

test('a 16-bit address has four digits in an outcome and in a refusal', async () => {
  const sleeper = 'demo-sleeper 1-0010';
  const page = await openPage();
  await page.allowWrites(true);
  await page.request('keepPowered', { chip: sleeper, keep: true });
  await page.openText('[Start]\nREG= 0x015a, 0x01\n');
  page.applyTo(sleeper);
  await page.play('applyRest');
  expect(page.writes()[0].outcome).toMatch(/^0x015a = 0x01/);
  const refused = await page.request('write', { chip: sleeper, address: 0x15an, value: 0x100n });
  expect(refused.failure.cause).toMatch(/too wide .* at 0x015a$/);
});
