import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';

const BOOT_TIMEOUT_MS = 120_000;
const RUN_TIMEOUT_MS = 300_000;
const KERNEL_OOPS = /(?:BUG:|Oops|general protection fault)[^]{0,4000}/;
const AS_NOBODY = 'HOME=/run/home/nobody exec setpriv --reuid=65534 --regid=65534 --clear-groups';

export interface BootOptions {
  /** Boot the kernel built without CONFIG_VIDEO_ADV_DEBUG, as in distributions. */
  stock?: boolean;
  /** The path of a kernel image to boot instead of the lab's own. */
  kernel?: string;
  /**
   * The path of a kernel module that simulates a capture card, or null to load none. It must be
   * built for the chosen kernel.
   */
  card?: string | null;
  qemuArgs?: string[];
}

export interface RunOptions {
  /** After this long the command is killed and `run` rejects. */
  timeoutMs?: number;
  /** Run as user 65534, with no groups and no capabilities. */
  unprivileged?: boolean;
}

export interface RunResult {
  status: number;
  stdout: string;
  stderr: string;
}

function readIfThere(file: string): string {
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
}

function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A running QEMU guest of the lab. It sends commands to agent.sh, which runs in the guest. */
export class Guest {
  /** A folder that host and guest can both write. Other host files are cached by the guest. */
  readonly exchange: { host: string; guest: string };

  private readonly folder = fs.mkdtempSync(path.join(tmpdir(), 'regscope-lab-'));
  private readonly commandFolder = path.join(this.folder, 'io', 'commands');
  private readonly messages = new EventEmitter();
  private readonly qemu: ChildProcessWithoutNullStreams;
  private readonly exited: Promise<void>;
  private qemuErrors = '';
  private lastCommand = 0;

  static async boot(options: BootOptions = {}): Promise<Guest> {
    const guest = new Guest(options);
    try {
      if ((await guest.receive('ready', BOOT_TIMEOUT_MS)) === undefined) {
        throw guest.failure(`The guest did not boot within ${BOOT_TIMEOUT_MS} ms`);
      }
    } catch (error) {
      await guest.stop();
      throw error;
    }
    return guest;
  }

  private constructor({ stock, kernel, card, qemuArgs = [] }: BootOptions) {
    this.exchange = { host: path.join(this.folder, 'io', 'exchange'), guest: '/run/io/exchange' };
    fs.mkdirSync(this.commandFolder, { recursive: true });
    fs.mkdirSync(this.exchange.host);
    fs.chmodSync(this.exchange.host, 0o777);

    const env = { ...process.env };
    if (stock) env.LAB_STOCK = '1';
    if (kernel !== undefined) env.LAB_KERNEL = kernel;
    if (card !== undefined) env.LAB_CARD = card ?? '';
    this.qemu = spawn(path.join(__dirname, 'lab'), ['serve', this.folder, ...qemuArgs], { env });
    this.exited = new Promise((resolve) => this.qemu.once('close', () => resolve()));

    const note = (problem: Error | Buffer): void => {
      this.qemuErrors += String(problem);
    };
    this.qemu.on('error', note);
    this.qemu.stdin.on('error', note);
    this.qemu.stderr.on('data', note);
    createInterface(this.qemu.stdout).on('line', (line) => {
      const [verb, id, status] = line.split(' ');
      this.messages.emit(verb === 'done' ? `done ${id}` : line, Number(status ?? 0));
    });
  }

  /** Runs a bash command in the checkout. Processes that it leaves in the background live on. */
  async run(command: string, options: RunOptions = {}): Promise<RunResult> {
    const { timeoutMs = RUN_TIMEOUT_MS, unprivileged = false } = options;
    if (!fs.existsSync(this.commandFolder))
      throw new Error(`The guest is stopped; cannot run: ${command}`);
    const id = ++this.lastCommand;
    const stem = path.join(this.commandFolder, String(id));
    const script = unprivileged ? `${AS_NOBODY} bash -c ${quote(command)}` : command;
    fs.writeFileSync(`${stem}.sh`, script);

    this.qemu.stdin.write(`run ${id}\n`);
    const status = await this.receive(`done ${id}`, timeoutMs);
    const stdout = readIfThere(`${stem}.stdout`);
    const stderr = readIfThere(`${stem}.stderr`);
    if (status === undefined) {
      this.qemu.stdin.write(`kill ${id}\n`);
      throw this.failure(`Not finished after ${timeoutMs} ms: ${command}\n${stdout}${stderr}`);
    }
    return { status, stdout, stderr };
  }

  /** Ends the guest and deletes the exchange folder. */
  async stop(): Promise<void> {
    // The guest has no disk, so a clean shutdown would save nothing.
    this.qemu.kill('SIGKILL');
    await this.exited;
    // An oops ends one thread and leaves the guest running, so a test sees only a call that hangs.
    const oops = KERNEL_OOPS.exec(readIfThere(path.join(this.folder, 'console')));
    if (oops) console.error(`The guest's kernel crashed:\n${oops[0]}`);
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  /** Waits for a message from agent.sh and returns its status, or undefined on a timeout. */
  private async receive(message: string, timeoutMs: number): Promise<number | undefined> {
    const signal = AbortSignal.timeout(timeoutMs);
    const received = once(this.messages, message, { signal }).then(
      ([status]) => status as number,
      () => undefined,
    );
    const outcome = await Promise.race([received, this.exited.then(() => 'exited' as const)]);
    if (outcome === 'exited') throw this.failure('The guest stopped unexpectedly');
    return outcome;
  }

  private failure(summary: string): Error {
    const consoleLines = readIfThere(path.join(this.folder, 'console')).split('\n');
    const details = [summary, this.qemuErrors, consoleLines.slice(-30).join('\n')];
    return new Error(details.filter(Boolean).join('\n'));
  }
}
