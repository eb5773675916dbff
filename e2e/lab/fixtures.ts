import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test as base, ROOT } from '../support/app';
import { Guest, type RunOptions } from './guest';

export const PARAMETERS = '/sys/module/labcard/parameters';

const CACHE_HOME = process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
export const LAB_CACHE = process.env.LAB_CACHE || path.join(CACHE_HOME, 'regscope/lab');

/** Returns the path of an I2C driver in the source that the lab's kernel was built from. */
export function kernelDriver(name: string) {
  return path.join(LAB_CACHE, 'linux-source-6.12/drivers/media/i2c', name);
}

/** Wraps a guest with helpers for the commands that tests run in it. */
export class Lab {
  constructor(readonly guest: Guest) {}

  /** Runs a command in the guest, expects it to succeed, and returns its output. */
  async sh(command: string, options?: RunOptions) {
    const { status, stdout, stderr } = await this.guest.run(command, options);
    expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  regscope(args: string, options?: RunOptions) {
    return this.guest.run(`node dist/cli.js ${args}`, options);
  }

  async json(args: string) {
    return JSON.parse(await this.sh(`node dist/cli.js ${args} --json`));
  }

  /** Like `json` for each command, but far quicker, since they all run in one process. */
  async jsonOfEach(commands: string[]) {
    const args = commands.map((command) => `'${command} --json'`).join(' ');
    const outputs = (await this.runScript('commands', args)).split('\0').slice(0, -1);
    return outputs.map((output) => JSON.parse(output));
  }

  /** Reads a register with v4l2-dbg, as an independent check. */
  async v4l2dbg(chip: string, address: number) {
    const output = await this.sh(`v4l2-dbg -d 10 -c ${chip} -g ${address}`);
    return parseInt(/= ([0-9a-f]+)h/.exec(output)[1], 16);
  }

  /** Returns the numbers of register reads and writes that labcard.ko counted during `work`. */
  async accessesOf(work: () => Promise<unknown>) {
    await this.sh(`echo 0 | tee ${PARAMETERS}/reads ${PARAMETERS}/writes`);
    await work();
    const [reads, writes] = (await this.sh(`cat ${PARAMETERS}/reads ${PARAMETERS}/writes`))
      .split('\n')
      .map(Number);
    return { reads, writes };
  }

  /** Bundles a script from in-guest/ into the exchange folder, and returns the bundle's name. */
  bundleScript(name: string) {
    buildSync({
      entryPoints: [path.join(__dirname, 'in-guest', `${name}.ts`)],
      outfile: path.join(this.guest.exchange.host, `${name}.js`),
      bundle: true,
      minifyWhitespace: true,
      platform: 'node',
      external: ['koffi', '@playwright/test'],
      define: { __dirname: JSON.stringify(path.join(ROOT, 'e2e/support')) },
    });
    return `${name}.js`;
  }

  /** Bundles a script from in-guest/, runs it in the guest, and returns its output. */
  runScript(name: string, args = '', options?: RunOptions) {
    return this.sh(
      `DISPLAY=:1 NODE_PATH=$PWD/node_modules node ${this.guest.exchange.guest}/${this.bundleScript(name)} ${args}`,
      options,
    );
  }
}

/** Each test has a freshly booted kernel. */
export const test = base.extend<{ lab: Lab; stock: boolean }>({
  stock: [false, { option: true }],
  lab: async ({ stock }, provide) => {
    const guest = await Guest.boot({ stock });
    await provide(new Lab(guest));
    await guest.stop();
  },
});

export { expect };
