import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildCommand, chip, line, receiver } from './board-lines';
import { Cable } from './cable';
import type { RunResult } from './guest';
import { freePort, installClient, makeKey } from './ssh-client';

const BOOT_TIMEOUT_MS = 120_000;
const CLI = path.resolve(__dirname, '../../dist/cli.js');

export const PI_PASSWORD = ' a raspberry';

const onChannel = (channel: number, words: object): string =>
  chip(2 + channel, 'tree', { channel, ...words });

/** The cameras of tree.dtso: two imx219 at one address, and an ov2640, on buses 2 to 4. */
const CAMERAS = [
  receiver(11, 'unicam'),
  onChannel(0, { addr: 0x10, preset: '0:0219,0x160:0aaa' }),
  receiver(12, 'unicam'),
  onChannel(1, { addr: 0x10, preset: '0:0219,0x160:0bbb' }),
  receiver(13, 'unicam'),
  onChannel(2, {
    addr: 0x30,
    addr_bytes: 1,
    selector: 0xff,
    page_mask: 1,
    preset: '0x10a:2642,0x11c:7fa2',
  }),
  line('tree', { bus: 1 }),
];

function hosts(folder: string, port: number, cablePort: number): string {
  return `
Host arm-control
  Port ${port}
  ControlMaster auto
  ControlPath "${folder}/control"
  ControlPersist yes
  StrictHostKeyChecking accept-new
  LogLevel ERROR
Host arm-board-new
  HostKeyAlias new
Host arm-board-locked
  IdentityFile "${folder}/locked"
Host * !arm-board-locked
  IdentityFile "${folder}/user"
Host *
  Port ${cablePort}
  HostKeyAlias arm-board
`;
}

/**
 * `arm64` and `armhf` are the programs that run on our own arm64 kernel, with its simulated cameras.
 * The others are flavours of Debian's kernel for 32-bit Arm, which has no camera.
 */
export type Programs = 'arm64' | 'armhf' | 'armmp' | 'rt-armmp';

/** An Arm board emulated by QEMU, with BusyBox and a dropbear SSH server on a loopback port. */
export class ArmBoard {
  /**
   * The SSH host name that logs in as root through `cable`. Prefix `pi@` for a user with a
   * password. Append `-new` for an unknown host key, or `-locked` for a key whose passphrase is
   * PI_PASSWORD.
   */
  readonly target = 'arm-board';

  private constructor(
    private readonly qemu: ChildProcess,
    readonly folder: string,
    readonly cable: Cable,
    /** The environment that a process on this machine needs for `ssh` to resolve `target`. */
    readonly env: { PATH: string },
  ) {}

  static async boot(
    programs: Programs = 'arm64',
    qemuArgs: string[] = [],
    kernelOptions = '',
  ): Promise<ArmBoard> {
    const folder = fs.mkdtempSync(path.join(tmpdir(), 'regscope-arm-'));
    const port = await freePort();
    const cable = await Cable.to(port);
    makeKey(path.join(folder, 'user'));
    fs.appendFileSync(
      path.join(folder, 'user.pub'),
      makeKey(path.join(folder, 'locked'), PI_PASSWORD),
    );
    const isDebian = programs.endsWith('armmp');
    const args = [
      isDebian ? 'serve-debian' : 'serve-arm',
      folder,
      String(port),
      programs,
      ...qemuArgs,
    ];
    const qemu = spawn(path.join(__dirname, 'lab'), args, {
      env: { ...process.env, LAB_APPEND: kernelOptions },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const board = new ArmBoard(
      qemu,
      folder,
      cable,
      installClient(folder, hosts(folder, port, cable.port)),
    );
    try {
      await board.awaitBoot();
      // This first login also accepts the board's host key.
      await board.sh(
        isDebian
          ? 'true'
          : `${buildCommand(CAMERAS)} && chgrp i2c /dev/i2c-* && chmod 660 /dev/i2c-*`,
      );
    } catch (error) {
      await board.stop();
      throw error;
    }
    return board;
  }

  get processId(): number {
    return this.qemu.pid!;
  }

  /** Runs a command on the board, bypassing `cable`. Returns its output, or throws on failure. */
  async sh(command: string): Promise<string> {
    const { status, stdout, stderr } = await this.run('ssh', ['arm-control', command]);
    if (status !== 0) throw new Error(`${command} failed with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }

  /** Runs the `regscope` command on this machine, connected to the board over SSH. */
  regscope(args: string, target = this.target): Promise<RunResult> {
    // `setsid` detaches the terminal, so the command runs as it would from a script.
    return this.run('setsid', [
      '--wait',
      'bash',
      '-c',
      `exec node '${CLI}' --ssh ${target} ${args}`,
    ]);
  }

  async stop(): Promise<void> {
    this.cable.close();
    if (this.qemu.kill('SIGKILL')) await once(this.qemu, 'exit');
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private run(program: string, args: string[]): Promise<RunResult> {
    const options = { env: { ...process.env, ...this.env }, maxBuffer: 2 ** 28 };
    return new Promise((resolve) => {
      execFile(program, args, options, (error, stdout, stderr) =>
        resolve({ status: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
      );
    });
  }

  private async awaitBoot(): Promise<void> {
    const file = path.join(this.folder, 'console');
    const printed = (): string => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
    for (const start = Date.now(); !printed().includes('the board is up'); await sleep(50)) {
      if (this.qemu.exitCode !== null || Date.now() - start > BOOT_TIMEOUT_MS)
        throw new Error(`The Arm board did not boot. Its console has:\n${printed()}`);
    }
  }
}
