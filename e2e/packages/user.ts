import { spawn, spawnSync, type ChildProcess, type SpawnSyncReturns } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { asRoot } from './system';

type Environment = Record<string, string>;

/** A new, ordinary account with an X server of its own, and nothing of root's environment. */
export class User {
  readonly name = `regscope-test-${process.pid}`;
  readonly home = path.join('/var/tmp', this.name);
  readonly uid: number;
  private readonly gid: number;
  private readonly started: ChildProcess[] = [];
  display = '';

  constructor() {
    asRoot('useradd', ['--user-group', '--create-home', '--home-dir', this.home, this.name]);
    ({ uid: this.uid, gid: this.gid } = fs.statSync(this.home));
  }

  /** Runs a program to its end, with no display unless `env` has one. */
  run(program: string, args: string[], env: Environment = {}): SpawnSyncReturns<string> {
    return spawnSync(program, args, { ...this.options(env), encoding: 'utf8', timeout: 60_000 });
  }

  /** Starts a program on the display, in a process group of its own. */
  start(program: string, args: string[], env: Environment = {}): ChildProcess {
    const options = this.options({ DISPLAY: this.display, ...env });
    const child = spawn(program, args, { ...options, detached: true });
    this.started.push(child);
    return child;
  }

  async startDisplay(): Promise<void> {
    const options = '-displayfd 1 -nolisten tcp -noreset -screen 0 1600x1000x24';
    const [number] = await once(this.start('Xvfb', options.split(' ')).stdout, 'data');
    this.display = `:${String(number).trim()}`;
  }

  xdotool(...args: string[]): string {
    return this.run('xdotool', args, { DISPLAY: this.display }).stdout.trim();
  }

  async remove(): Promise<void> {
    for (const child of this.started.reverse()) {
      if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) continue;
      // The X server tidies /tmp if it is asked; a window that a failed test left may not answer.
      process.kill(-child.pid, child.spawnfile === 'Xvfb' ? 'SIGTERM' : 'SIGKILL');
      await once(child, 'exit');
    }
    asRoot('userdel', ['--force', '--remove', this.name]);
  }

  private options(env: Environment): { uid: number; gid: number; cwd: string; env: Environment } {
    const { uid, gid, home } = this;
    return { uid, gid, cwd: home, env: { HOME: home, PATH: '/usr/bin:/bin', ...env } };
  }
}
