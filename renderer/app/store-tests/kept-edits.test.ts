import { expect, test } from 'vitest';
import { namedValue } from '@shared/model/map/lookup';
import { eventually, openPage } from './testing/page';

async function withWritesOn() {
  const page = await openPage();
  await page.allowWrites(true);
  return page;
}

const kept = (page) => page.keptOnThisHost().map(({ label, shown }) => `${label} = ${shown}`);

function editFormat(page, value) {
  const { register } = page.valueAt(page.source(), 0x12n);
  const field = register.fields.find(({ name }) => name === 'FORMAT');
  return page.editValue(page.source(), { named: namedValue(register, field), value });
}

test('kept edits are written again as listed writes, and a field leaves its neighbours alone', async () => {
  const page = await withWritesOn();
  await page.edit(0x13, 0x21);
  await editFormat(page, 1n);
  await page.setControl(page.source(), await controlNamed(page, 'exposure'), 300n);
  page.runCommand('keepEdits');
  expect(kept(page)).toEqual(['GAIN = 0x21', 'MODE.FORMAT = 0x01', 'exposure = 300']);

  await page.changeUnseen(0x13, 0x10);
  await page.changeUnseen(0x12, 0x44);
  await page.writeKeptEdits();
  expect([await page.read(0x13), await page.read(0x12)]).toEqual([0x21n, 0x41n]);
  expect(page.writes().slice(3)).toMatchObject([
    { what: 'GAIN', walk: 'kept', before: undefined },
    { what: 'MODE.FORMAT', walk: 'kept', before: '0x44' },
    { what: 'exposure', walk: 'kept' },
  ]);
  expect(page.useWrites.getState().past).toHaveLength(3);
});

async function controlNamed(page, wanted) {
  const list = await page.request('listControls', { chip: page.source().chip.key });
  return list.value.controls.find(({ name }) => name === wanted);
}

test('a kept edit follows later edits and undos of any of its bits', async () => {
  const page = await withWritesOn();
  await page.edit(0x10, 0x0234);
  await page.edit(0x12, 0x44);
  page.runCommand('keepEdits');
  const lowByte = { label: '0x11', ref: { address: 0x11n } };
  await page.editValue(page.source(), { named: lowByte, value: 0x99n });
  await editFormat(page, 1n);
  expect(kept(page)).toEqual(['EXPOSURE = 0x0299', 'MODE = 0x41']);
  page.runCommand('undo');
  await eventually(() => kept(page)).toEqual(['EXPOSURE = 0x0299', 'MODE = 0x44']);
});

test('a reset, a cleared flag and an undone edit are not kept', async () => {
  const page = await withWritesOn();
  await page.edit(0x12, 0x84);
  await page.pick('demo-bridge');
  await page.edit(0x0c, 1, 'demo-bridge');
  await page.edit(0x1c, 1344, 'demo-bridge');
  page.runCommand('undo');
  await page.notice('Undone');
  expect(page.obstacle('keepEdits')).toBe('There is no edit to keep');
});

test('nothing kept is written while writes are off, by another route, or on another host', async () => {
  const page = await withWritesOn();
  await page.edit(0x55, 1);
  page.runCommand('keepEdits');
  await page.allowWrites(false);
  await page.writeKeptEdits();
  await page.notice('Writes are off');

  await page.allowWrites(true);
  await page.changeChipSettings(page.source().chip, { via: 'i2c' });
  await eventually(() => page.source().chip.route).toBe('i2c');
  await page.writeKeptEdits();
  await page.notice('Wrote 0 of 1 kept edit.*addressed in another way');
  await page.connect('local');
  expect([page.obstacle('writeKept'), page.writes().length]).toEqual(['No edit is kept', 1]);
});

test('stream starts are followed only on request, and until writes go off or the link ends', async () => {
  const page = await withWritesOn();
  const isFollowing = () => page.stateOfCommand('followStarts').checked;
  async function restartStream() {
    await page.changeUnseen(0x55, 0);
    await page.startStream();
    page.stopStream();
  }
  await page.edit(0x55, 7);
  page.runCommand('keepEdits');
  await restartStream();
  expect([await page.read(0x55), page.writes().length]).toEqual([0n, 1]);

  await page.followStarts();
  await restartStream();
  await eventually(() => page.read(0x55)).toBe(7n);
  await page.allowWrites(false);
  expect(isFollowing()).toBe(false);

  await page.allowWrites(true);
  await page.followStarts();
  await page.connect('demo');
  expect([isFollowing(), kept(page)]).toEqual([false, ['0x55 = 0x07']]);
});

test('a trace of another chip keeps the events of the last one', async () => {
  const page = await withWritesOn();
  const subjects = () => {
    const { log, end } = page.useTrace.getState();
    return new Set(Array.from({ length: end }, (_, index) => log.at(index).subject));
  };
  page.runCommand('toggleTrace');
  await eventually(() => subjects().size).toBe(1);
  page.runCommand('toggleTrace');
  await eventually(() => page.useTrace.getState().isRunning).toBe(false);
  await page.pick('demo-decoder 1-005c');
  page.runCommand('toggleTrace');
  await eventually(() => page.useTrace.getState().traced).toEqual(['demo-decoder 1-005c']);
  await page.read(0, 'demo-decoder 1-005c');
  await eventually(subjects).toEqual(new Set(['demo-sensor 1-0021', '', 'demo-decoder 1-005c']));
});
