// The page's real stores and commands without React, on the demo board. `openPage` gives each test
// a fresh copy of them, and short words for what a user does and sees.
import { expect, vi } from 'vitest';
import { desktop, startMainProcess } from './main-process';

export const SENSOR = 'demo-sensor 1-0021';
export const BRIDGE = 'platform/demo-capture/demo-bridge';

const MODULES = import.meta.glob([
  '../../start.ts',
  '../../../platform/{jobs,notices,run-command}.ts',
  '../../../state/cells/cell.ts',
  '../../../state/{baseline,chip-settings,code-subjects,current-source,edit-value,host}.ts',
  '../../../state/{named-values,navigation,open-files,pins,selection,sleep}.ts',
  '../../../state/{controls,stream,trace,value-menu,write-log}.ts',
  '../../../features/compare/{baseline,difference-menu,report,sides,store}.ts',
  '../../../features/{controls/explain,overlay/store,pipeline/set-formats}.ts',
  '../../../features/writes/{kept-edits,write-menu}.ts',
  '../../../features/sequence/{commands,playback,progress,survey}.ts',
]);

/** The confirmations that the page has asked for, and the answer that the user gives. */
const dialogs = vi.hoisted(() => ({ asked: [], answer: false }));

vi.mock('../../../ui/Confirmation', () => ({
  async confirm(question) {
    dialogs.asked.push(question);
    return dialogs.answer;
  },
}));

/** Retries an assertion until it holds, since stores change when the engine answers. */
export const eventually = (read) => expect.poll(read, { interval: 5, timeout: 10_000 });

export async function openPage() {
  const { bridge, folder } = await startMainProcess();
  Object.assign(dialogs, { asked: [], answer: false });
  vi.stubGlobal('window', { regscope: bridge, addEventListener() {} });
  vi.stubGlobal('document', { querySelector: () => null });
  vi.stubGlobal('HTMLInputElement', class {});
  vi.stubGlobal('requestAnimationFrame', setImmediate);

  // Stores are module state, so a fresh page needs fresh modules.
  vi.resetModules();
  const exported = {};
  for (const load of Object.values(MODULES)) Object.assign(exported, await load());
  await exported.start();
  const page = { ...exported, ...userOf(exported, bridge), folder, desktop, dialogs };
  await page.pick(SENSOR);
  return page;
}

function userOf(page, bridge) {
  const chipNamed = (name) =>
    [...page.useHost.getState().seenChips.values()].find((chip) => chip.name === name);

  const user = {
    /** Asks the main process directly, unseen by the stores. */
    request: bridge.request,
    source: (name = SENSOR) => page.chipSource(chipNamed(name).key),
    notices: () => page.useNotices.getState().notices,
    writes: () => page.useWrites.getState().entries,
    obstacle: (command) => page.stateOfCommand(command).obstacle,
    cell: (address, name = SENSOR) => user.source(name).cells.get(BigInt(address)),

    /** Waits for a notice with this text, and returns it. */
    async notice(text) {
      await eventually(() => user.notices().map((each) => each.text)).toContainEqual(
        expect.stringMatching(text),
      );
      return user.notices().find((each) => each.text.match(text));
    },

    /** Shows a chip and reads its first 256 addresses, as the grid does with the rows in view. */
    async pick(name) {
      const { place, chip, ranges, cells } = user.source(name);
      page.goToPlace(place);
      const { step } = ranges[0];
      const addresses = Array.from({ length: 256 / step }, (_, at) => BigInt(at * step));
      const earlier = cells.get(addresses.at(-1));
      await bridge.request('poll', { chip: chip.key, addresses, rateHz: 0 });
      await eventually(() => cells.get(addresses.at(-1))).not.toBe(earlier);
    },

    /** Reads one register afresh. */
    async read(address, name = SENSOR) {
      const request = { chip: chipNamed(name).key, address: BigInt(address) };
      return (await bridge.request('readOnce', request)).value.value;
    },

    edit(address, value, name = SENSOR) {
      const source = user.source(name);
      const named = page.valueAt(source, BigInt(address));
      return page.editValue(source, { named, value: BigInt(value) });
    },

    /** Changes a register of the sensor as its driver would, without a word to the page. */
    changeUnseen: (address, value) =>
      bridge.request('apply', {
        job: '',
        chip: SENSOR,
        verify: false,
        steps: [{ address: BigInt(address), value: BigInt(value) }],
      }),

    /** Runs the entry of a context menu whose label begins with this text. */
    choose: (menu, label) =>
      menu
        .flat()
        .find((entry) => entry && entry.label.startsWith(label))
        .run(),

    /** Pastes a dump or a sequence, and accepts its preview. */
    async openText(text) {
      desktop.clipboard = text;
      page.runCommand('paste');
      await eventually(() => page.useFiles.getState().previews).toHaveLength(1);
      const [{ path, name, imported }] = page.useFiles.getState().previews;
      page.useFiles.setState({ previews: [] });
      page.showFile(page.addFile({ path, name, origin: path, answers: {} }, imported));
    },

    /** Chooses Apply for the file on screen, and plans it for a chip as the apply view does. */
    applyTo(name) {
      page.runCommand('apply');
      page.assignChip(page.currentSource().file.path, chipNamed(name).key);
      const file = page.currentSource();
      page.usePlayback.setState({ playback: page.planPlayback(file, page.targetsOf(file)) });
    },

    playback: () => page.usePlayback.getState().playback,

    /** Runs `applyStep` or `applyRest`, and waits for its end. */
    async play(command) {
      expect(user.obstacle(command)).toBeUndefined();
      page.runCommand(command);
      await eventually(() => page.usePlayback.getState().busy).toBe(false);
    },

    /** Compares the file on screen, as side A, with the sensor. */
    async compareWithSensor() {
      const a = `file:${page.currentSource().file.path}`;
      page.chooseOperands({ a, b: `chip:${SENSOR}` });
      await page.runComparison();
      return page.shownOutcome().comparisons[0];
    },

    async connect(kind) {
      await bridge.request('connect', { host: { kind } });
      await eventually(() => page.useHost.getState()).toMatchObject({
        host: { kind },
        status: 'ready',
      });
    },
  };
  return user;
}
