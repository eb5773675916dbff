// The actions that the simulated user picks from at random, and the expected result of each.
import { expect } from '../support/app';
import { abandonEdit, chooseValue, edit } from './edits';
import type { Change } from './model';
import { setControlFromOutside } from './spy';
import type { User } from './user';
import { BRIDGE, BUS_ADDRESSES, EXPOSURE, SENSOR, sharesOf, VALUES, type Value } from './values';

interface Action {
  /** The action's relative probability in the current state, or 0 if it does not apply. */
  weight(user: User): number;
  run(user: User): Promise<unknown>;
}

const CONTROLLED = VALUES.filter(({ control }) => control);
/**
 * The register values of the I2C chips. The bridge chip is left out: its 65,536 registers make a
 * baseline snapshot slow, and I2C traces do not show them.
 */
const ON_I2C = VALUES.filter(({ chip }) => chip !== BRIDGE);
/**
 * A pause that lets the window tell that a traced driver write came after its own write. It must
 * exceed CLOCK_TOLERANCE_MS.
 */
const CLEARLY_LATER_MS = 300;

const withWritesOn = (weight: number) => (user: User) => (user.model.writesOn ? weight : 0);
const valuesOf = (chip: string) => VALUES.filter((value) => value.chip === chip);

function differencesFromBaseline({ model }: User, chip: string) {
  const baseline = [...(model.baselines.get(chip) ?? [])];
  return new Map(baseline.filter(([value, number]) => model.numberOf(value) !== number));
}

function restorable(user: User) {
  return ON_I2C.filter(({ chip }) => differencesFromBaseline(user, chip).size > 0);
}

async function walk(user: User, direction: 'undo' | 'redo') {
  const { app, model } = user;
  const [from, to] = direction === 'undo' ? [model.past, model.future] : [model.future, model.past];
  const entry = from.at(-1);
  const change = entry[direction];
  const hasMoved = entry.route !== undefined && entry.route !== model.route;
  if (change && !hasMoved) {
    await user.expectChange(change, () => app.menu(direction));
    await expect(app.notice(direction === 'undo' ? 'Undone' : 'Redone')).toBeVisible();
    return to.push(from.pop());
  }
  await app.menu(direction);
  await expect(
    app.notice(hasMoved ? 'addressed in another way' : 'cannot be undone'),
  ).toBeVisible();
  if (direction === 'undo') from.pop();
}

async function setControl(user: User) {
  const { app } = user;
  const value = chooseValue(user, CONTROLLED);
  const { label, lowest, highest } = value.control;
  const number = user.newNumber(value, lowest, highest);
  await user.show(value, 'Hex');
  await app.page.getByRole('tab', { name: 'Controls' }).click();
  const input = app.page.locator('.controls').getByLabel(label, { exact: true });
  await user.expectUndoable({ numbers: new Map([[value, number]]), isControl: true }, async () => {
    await input.fill(String(number));
    await input.press('Enter');
  });
  await app.page.getByRole('tab', { name: 'Inspector' }).click();
}

async function setControlBehindItsBack(user: User) {
  const { app, model } = user;
  const value = chooseValue(user, CONTROLLED);
  const number = user.newNumber(value, value.control.lowest, value.control.highest);
  const isOverwrite = model.traced === SENSOR && model.lastWrittenByUser.has(value);
  await user.show(value, user.oneOf(['Hex', 'Names']));
  await app.page.waitForTimeout(CLEARLY_LATER_MS);
  await setControlFromOutside(app, value.control.id, number);
  await user.expectBoard(new Map([[value, number]]), []);
  model.controls.set(value, number);
  if (!isOverwrite) return;
  await expect(app.notice('did not last')).toBeVisible();
  if (value === EXPOSURE) user.met.add('the driver overwrites a wide value');
}

async function toggleTrace(user: User) {
  const { app, model } = user;
  const value = model.traced ? user.value : chooseValue(user, ON_I2C);
  await user.show(value, 'Hex');
  await app.menu('toggleTrace');
  model.traced = model.traced ? undefined : value.chip;
  await user.eventually(
    async () => (await app.isChecked('toggleTrace')) === (model.traced !== undefined),
    'the trace has started or stopped',
  );
}

async function setBaseline(user: User) {
  const { app, model } = user;
  const value = chooseValue(user, ON_I2C);
  await user.show(value, 'Hex');
  const clear = app.page.locator('.baseline-bar').getByRole('button', { name: 'Clear' });
  if (await clear.isVisible()) await clear.click();
  await app.menu('setBaseline');
  await expect(clear).toBeVisible();
  const numbers = valuesOf(value.chip).map((each) => [each, model.numberOf(each)] as const);
  model.baselines.set(value.chip, new Map(numbers));
}

async function restore(user: User) {
  const { app } = user;
  const value = chooseValue(user, restorable(user));
  await user.show(value, 'Hex');
  await app.button('Show all changes').click();
  await expect(app.page.locator('.differences')).toBeVisible();
  await app.button('Apply…').click();
  const write = app.button(/^Write to/);
  await write.waitFor();
  if (user.below(2) === 0) {
    await app.page.getByLabel("Only the comparison's differences").click();
    await app.button('Find what differs').click();
  }
  const change: Change = { numbers: differencesFromBaseline(user, value.chip) };
  await user.expectUndoable(change, () => write.click());
  await app.button('Show the chip').click();
  user.met.add('a restore');
}

async function playSequence(user: User) {
  const { app, model } = user;
  const { chip } = chooseValue(user, ON_I2C);
  const numbers = new Map(valuesOf(chip).map((value) => [value, user.newNumber(value)]));
  const lines = [...numbers]
    .flatMap(([value, number]) => sharesOf(value, number))
    .map(([address, share]) => `REG= 0x${address.toString(16)}, 0x${share.toString(16)}`);
  await user.show(valuesOf(chip)[0], 'Hex');
  await app.openText(`[Start]\nDELAY= 5\n${lines.join('\n')}\n`);
  await app.applyTo(`${chip} 1-00${BUS_ADDRESSES[chip].toString(16)}`);
  await user.expectChange({ numbers }, () => app.button(/^Write to/).click());
  model.remember({});
  await app.menu('closeFile');
}

async function sweep(user: User) {
  const { app, model } = user;
  const value: Value = chooseValue(user, CONTROLLED);
  const ending = user.oneOf(['finish', 'cancel', 'stop the stream', 'writes off', 'change host']);
  user.say(ending);
  const asked = Array.from({ length: ending === 'finish' ? 3 : 200 }, (_, at) => 16 + at);
  const earlier = model.numberOf(value);
  const isBack = () =>
    user.expectBoard(
      new Map([[value, earlier]]),
      [...asked, earlier].map((each) => [value, each]),
    );
  await user.show(value, 'Hex');
  await app.menu('toggleStream');
  await expect(app.page.getByRole('group', { name: 'Frames' })).toBeVisible();
  await app.menu('sweep');
  await app.page.getByLabel('What to step').selectOption(value.name);
  for (const [label, number] of Object.entries({ From: asked[0], To: asked.at(-1), Step: 1 }))
    await app.page.getByLabel(label, { exact: true }).fill(String(number));
  await app.button('Sweep').click();
  await user.eventually(() => user.hasOwnWrites(), 'the sweep has begun');
  if (ending === 'cancel') await app.notice('Sweeping').getByRole('button').click();
  if (ending === 'stop the stream') await app.menu('toggleStream');
  if (ending === 'writes off') await app.menu('toggleWrites');
  if (ending === 'change host') await user.changeHost(isBack);
  await user.expectListed();
  if (ending !== 'change host') await isBack();
  if (await app.button('Done').isVisible()) await app.button('Done').click();
  await app.menu('togglePane');
  model.writesOn = ending !== 'writes off';
  model.lastWrittenByUser.delete(value);
  model.onlyTraced.delete(value);
  model.remember({});
}

async function toggleWrites({ app, model }: User) {
  model.writesOn = !model.writesOn;
  await app.menu('toggleWrites');
  await expect(app.button(`Writes: ${model.writesOn ? 'on' : 'off'}`)).toBeVisible();
}

async function changeRoute(user: User) {
  const { app, model } = user;
  await user.show(EXPOSURE, 'Hex');
  model.route = model.route === 'i2c' ? 'v4l2' : 'i2c';
  await app.page.getByLabel('Route').selectOption(model.route);
  model.onlyTraced.clear();
  const entry = app.page.getByRole('treeitem', { name: SENSOR }).first();
  await expect(entry).toHaveText(model.route === 'i2c' ? /I2C rw$/ : /\drw$/);
}

function onScreen(...commands: string[]) {
  return async (user: User) => {
    await user.show(chooseValue(user), 'Hex');
    for (const command of commands) await user.app.menu(command);
  };
}

export const ACTIONS: Record<string, Action> = {
  edit: { weight: ({ model }) => (model.onlyTraced.size > 0 ? 24 : 12), run: edit },
  'abandon an edit': { weight: withWritesOn(1), run: abandonEdit },
  undo: {
    weight: ({ model }) => (model.writesOn && model.past.length > 0 ? 6 : 0),
    run: (user) => walk(user, 'undo'),
  },
  redo: {
    weight: ({ model }) => (model.writesOn && model.future.length > 0 ? 4 : 0),
    run: (user) => walk(user, 'redo'),
  },
  'switch writes': { weight: ({ model }) => (model.writesOn ? 0.5 : 30), run: toggleWrites },
  'switch polling': { weight: () => 1, run: onScreen('toggleLive') },
  'pin, and switch sampling': { weight: () => 1, run: onScreen('pin', 'toggleWatch') },
  'switch tracing': { weight: ({ model }) => (model.traced === SENSOR ? 1 : 5), run: toggleTrace },
  'set a control': { weight: withWritesOn(2), run: setControl },
  'set a control from outside': { weight: () => 5, run: setControlBehindItsBack },
  'set a baseline': { weight: ({ model }) => (model.baselines.size > 0 ? 1 : 4), run: setBaseline },
  restore: {
    weight: (user) => (user.model.writesOn && restorable(user).length > 0 ? 2 : 0),
    run: restore,
  },
  'play a sequence': { weight: withWritesOn(1), run: playSequence },
  sweep: { weight: withWritesOn(1), run: sweep },
  'change the route': { weight: () => 0.5, run: changeRoute },
  'change the host': { weight: () => 0.5, run: (user) => user.changeHost() },
};

export function chooseAction(user: User) {
  const lots = Object.keys(ACTIONS).flatMap((name) =>
    Array<string>(2 * ACTIONS[name].weight(user)).fill(name),
  );
  return user.oneOf(lots);
}
