import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {
  _electron,
  test as base,
  expect,
  type ElectronApplication,
  type Locator,
  type Page,
} from '@playwright/test';
import { onPage } from '../../shared/model/location';
import { DesktopSession } from './desktop-session';

export const ROOT = path.resolve(__dirname, '../..');

export const BRIDGE = 'platform/demo-capture/demo-bridge';

/** A Playwright page object for the real Regscope window, with a method for each user action. */
export class App {
  constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
  ) {}

  /** Starts the app, from `folder`/dist if a test put a modified build there, else from ours. */
  static async launch(folder: string, args: string[], env = {}, timeout = 30_000) {
    const scripts = [folder, ROOT].map((each) => path.join(each, 'dist/main.js'));
    const electron = await _electron.launch({
      executablePath: process.env.REGSCOPE_ELECTRON,
      args: [scripts.find((script) => fs.existsSync(script)), ...args],
      env: { ...process.env, XDG_CONFIG_HOME: path.join(folder, 'config'), ...env },
      timeout,
    });
    const page = await electron.firstWindow({ timeout });
    await page.locator('.app').waitFor({ timeout });
    return new App(electron, page);
  }

  cell(address: number | bigint, page?: number) {
    const location = page === undefined ? address : onPage(page, BigInt(address));
    return this.page.locator(`[data-address="0x${location.toString(16)}"]`);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  notice(text: string | RegExp) {
    return this.page.locator('.notice', { hasText: text });
  }

  /** Locates an item of the open menu. A string matches the start of the item's label. */
  entry(name: string | RegExp) {
    return this.page.locator('[role^=menuitem]').filter({
      hasText: typeof name === 'string' ? new RegExp(`^${name}`) : name,
    });
  }

  /** Right-clicks `target`, then clicks each of `entries` in the context menu and its submenus. */
  async choose(target: Locator, ...entries: (string | RegExp)[]) {
    await target.click({ button: 'right' });
    for (const name of entries) await this.entry(name).first().click();
    await expect(this.page.getByRole('menu')).toHaveCount(0);
  }

  /** Locates the rows of the window's log of register writes, the newest first. */
  writes() {
    return this.page.locator('[data-tab=writes] tbody tr');
  }

  async pin(name: string) {
    await this.goTo(name);
    await this.button(`Watch ${name}`).click();
    await expect(this.button(`Stop watching ${name}`)).toBeVisible();
  }

  /** The cells of a row of the watch list: value, min, max, changes and its buttons. */
  watched(name: string) {
    const row = this.page.getByRole('table', { name: 'Watched values' }).getByRole('row');
    return row.filter({ has: this.page.getByText(name, { exact: true }) }).getByRole('cell');
  }

  /** Sends a request to the engine through the preload API, bypassing the UI and its state. */
  request(name: string, payload: object) {
    return this.page.evaluate((call) => window.regscope.request(call[0], call[1]), [name, payload]);
  }

  /** Reads the demo bridge chip's register that counts its own reads, which also increments it. */
  async bridgeReads() {
    return (await this.request('readOnce', { chip: BRIDGE, address: 4n })).value.value;
  }

  /** Restarts the demo's engine and keeps its worker thread, for `killEngineThread` to end. */
  async catchEngineThread() {
    await this.electron.evaluate(() =>
      process.once('worker', (worker) => (globalThis.engineThread = worker)),
    );
    await this.menu('useDemo');
    await this.electron.evaluate(async () => {
      while (!globalThis.engineThread) await new Promise((resolve) => setTimeout(resolve, 20));
    });
    await expect(this.button('Live')).toBeEnabled();
  }

  killEngineThread() {
    return this.electron.evaluate(() => globalThis.engineThread.terminate());
  }

  press(keys: string) {
    return this.page.keyboard.press(keys);
  }

  pick(name: string) {
    return this.page.getByRole('treeitem', { name }).first().click();
  }

  async allowWrites() {
    await this.button('Writes: off').click();
    await expect(this.button('Writes: on')).toBeVisible();
  }

  async edit(address: number, digits: string) {
    await this.cell(address).click();
    await this.page.keyboard.type(digits);
    await this.press('Enter');
  }

  async goTo(text: string) {
    // The field, and with it the key, exists only once the chip's registers are shown.
    const field = this.page.locator('#go-to');
    await field.waitFor();
    await this.press('Control+g');
    await expect(field).toBeFocused();
    await this.page.keyboard.type(text);
    await this.press('Enter');
  }

  async giveRanges(text: string) {
    await this.page.getByLabel('Ranges, in hex').fill(text);
    await this.press('Enter');
  }

  menu(command: string) {
    return this.electron.evaluate(
      ({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(),
      command,
    );
  }

  async connectTo(sshTarget: string) {
    await this.menu('useSsh');
    await this.page.getByLabel('Host', { exact: true }).fill(sshTarget);
    await this.press('Enter');
  }

  isChecked(command: string) {
    return this.electron.evaluate(
      ({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).checked,
      command,
    );
  }

  /** Stubs the native open and save dialogs, which Playwright cannot reach, to return `file`. */
  chooseInDialogs(file: string) {
    return this.electron.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
    }, file);
  }

  /**
   * Stubs Electron's message boxes to answer with `button`. Returns a function that lists the
   * detail texts of the boxes so far.
   */
  async answerNatively(button: string) {
    await this.electron.evaluate(({ dialog }, label) => {
      globalThis.askedNatively ??= [];
      dialog.showMessageBox = async (_window, { buttons, detail }) => {
        globalThis.askedNatively.push(detail);
        return { response: buttons.indexOf(label) };
      };
    }, button);
    return () => this.electron.evaluate(() => globalThis.askedNatively);
  }

  /** Writes `content` to `file`, and loads it as the register map of the chip on screen. */
  async loadMap(file: string, content: string) {
    fs.writeFileSync(file, content);
    await this.chooseInDialogs(file);
    await this.menu('loadMap');
    await this.button('Use this map').click();
    await expect(this.page.getByRole('grid', { name: 'Named registers' })).toBeVisible();
  }

  /** Pastes a register dump or write sequence into the window, and clicks Open in its preview. */
  async openText(text: string) {
    await this.paste(text);
    await this.button('Open').click();
    await expect(this.button('Close file')).toBeVisible();
  }

  async applyTo(chip: string) {
    await this.button('Apply…').click();
    await this.page.getByLabel('To the chip').selectOption({ label: chip });
  }

  async paste(text: string) {
    await this.electron.evaluate(({ clipboard }, content) => clipboard.writeText(content), text);
    await this.press('Control+v');
  }

  /** Drops a file in the middle of the window, or on `target`. */
  async drop(file: string, target?: Locator) {
    const box = await target?.boundingBox();
    const at = box ? { x: box.x + box.width / 2, y: box.y + box.height / 2 } : { x: 500, y: 300 };
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [file], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', { type, ...at, data });
    }
  }

  clipboard() {
    return this.electron.evaluate(({ clipboard }) => clipboard.readText());
  }

  async resize(width: number, height: number) {
    await this.electron.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setSize(size[0], size[1]),
      [width, height],
    );
    await this.page.waitForFunction((wanted) => window.innerWidth === wanted, width);
    // Wait two animation frames, since the panes resize one frame after the window.
    await this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  }
}

interface Fixtures {
  folder: string;
  launch: (args?: string[], env?: object) => Promise<App>;
  /** The window on the demo board, with the sensor's values shown. */
  app: App;
}

export const test = base.extend<Fixtures, { display: void }>({
  // Give each worker its own X display, or windows would compete for the focus and the clipboard.
  display: [
    async ({}, provide) => {
      const session = new DesktopSession({ cwd: ROOT, env: process.env });
      await session.startDisplay('1920x1200');
      process.env.DISPLAY = session.display;
      delete process.env.WAYLAND_DISPLAY;
      await provide();
      await session.end();
    },
    { scope: 'worker', auto: true },
  ],
  folder: async ({}, provide) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'regscope-test-'));
    await provide(folder);
    fs.rmSync(folder, { recursive: true, force: true });
  },
  launch: async ({ folder }, provide) => {
    const apps: App[] = [];
    const errors: string[] = [];
    await provide(async (args = ['--demo'], env = {}) => {
      const app = await App.launch(folder, args, env);
      app.page.on('pageerror', (error) => errors.push(error.message));
      app.page.on(
        'console',
        (message) => message.type() === 'error' && errors.push(message.text()),
      );
      apps.push(app);
      return app;
    });
    for (const app of apps) await app.electron.close().catch(() => {});
    expect(errors).toEqual([]);
  },
  app: async ({ launch }, provide) => {
    const app = await launch();
    await expect(app.cell(0)).toHaveText('de');
    await provide(app);
  },
});

export { expect };
