import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { runQuietly } from '../electron/cli/runtime/programs';

/** Each adds to the bytecode that every command has to load, so the list is short. */
const TYPICAL_COMMANDS = [
  '--demo read bridge0 0 -d 0',
  '--demo read demo-sensor 0 EXPOSURE',
  '--demo read demo-sleeper EXPOSURE --keep-powered',
  '--demo write demo-sensor 0x80=1',
  '--demo dump demo-bridge 0-0xff -o dump.json',
  // The demo's chips have no generated names.
  '--demo read 1:0x21 CHIP_ID --chip ov7670',
];

/** Compiles the calls to Linux, and is refused before it could open anything. */
const REFUSED_COMMAND = 'read bridge0 0 -d /dev/null';

/** Keeps V8's bytecode for the command. V8 compiles only what is called, so the command is run. */
export async function compileCli(root: string, dist: string): Promise<void> {
  const recorder = path.join(root, 'build/record-bytecode.cjs');
  const start = ['--require', recorder, path.join(dist, 'cli.js')];
  const scratch = await mkdtemp(path.join(tmpdir(), 'regscope-build-'));
  try {
    const run = (command: string): Promise<unknown> =>
      runQuietly(process.execPath, [...start, ...command.split(' ')], scratch);
    for (const command of TYPICAL_COMMANDS) await run(command);
    await run(REFUSED_COMMAND).catch(() => undefined);
  } finally {
    await rm(scratch, { recursive: true });
  }
}
