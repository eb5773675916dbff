import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { runQuietly } from '../electron/cli/runtime/programs';

/** Each adds to the bytecode that every command has to load, so the list is short. */
const TYPICAL_COMMANDS = [
  'read bridge0 0 -d 0',
  'read demo-sensor 0 EXPOSURE',
  'read demo-sleeper EXPOSURE --keep-powered',
  'write demo-sensor 0x80=1',
  'dump demo-bridge 0-0xff -o dump.json',
];

/** Keeps V8's bytecode for the command. V8 compiles only what is called, so the command is run. */
export async function compileCli(root: string, dist: string): Promise<void> {
  const recorder = path.join(root, 'build/record-bytecode.cjs');
  const start = ['--require', recorder, path.join(dist, 'cli.js'), '--demo'];
  const scratch = await mkdtemp(path.join(tmpdir(), 'regscope-build-'));
  try {
    for (const command of TYPICAL_COMMANDS)
      await runQuietly(process.execPath, [...start, ...command.split(' ')], scratch);
  } finally {
    await rm(scratch, { recursive: true });
  }
}
