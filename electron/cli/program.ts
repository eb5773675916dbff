import { Command } from 'commander';
import { MAX_WATCH_HZ } from '@shared/limits';
import { version } from '../../package.json';
import { listChips } from './commands/chips';
import { doctor } from './commands/doctor';
import { overlay, type OverlayOptions } from './commands/overlay';
import { dump, read, type ReadOptions } from './commands/read';
import type { WatchOptions } from './commands/watch';
import { showWindow } from './commands/window';
import { write, type WriteOptions } from './commands/write';
import { addFileCommands } from './file-commands';
import {
  addSharedOptions,
  CONFIRM_EEPROM,
  integerOption,
  NO_VERIFY,
  optionParser,
  parseRate,
  refuseJson,
  type SharedOptions,
} from './options';
import { addOverlayOptions } from './overlay-options';
import { withSession, type Opens, type Session } from './session';
import { writeOutput } from './standard-output';

const HELP = `
CHIP is a name or its first word (ov7670), bridgeN or subdevN, or BUS:ADDR.
Numbers are 0x hex, 0b binary or decimal.

Examples:
  regscope --demo                           open the window on the demo board
  sudo regscope chips
  sudo regscope read ov7670 0x0a 0x10-0x1f
  sudo regscope write ov7670 0x12=0x80
  sudo regscope write imx219 EXPOSURE=1000 --map imx219.c --keep-powered
  sudo regscope watch tvp5150 0x88 --rate 100 --count 1000 >lock.csv
  sudo regscope dump -d 0 bridge0 0x0-0xfc -o good.json
  sudo regscope diff good.json bridge0 -d 0 --hide-noisy
  sudo regscope apply ov5647 ov5647.c --table ov5647_640x480_10bpp --dry-run
  i2cdump -y 1 0x21 | regscope convert - --to c
  regscope --ssh root@board doctor

Exit status: 0 done, 1 the hardware or the system failed, 2 the request was refused.`;

const READ_ONCE = ['--read-once', 'also read registers that reading changes'] as const;

const KEEP_TRYING = ['--keep-trying', 'try every register, even if the chip seems dead'] as const;

export function createProgram(finish: (status: number) => void): Command {
  const program = new Command('regscope');
  const options = (): SharedOptions => program.opts<SharedOptions>();
  const run = async (
    work: (session: Session) => number | Promise<number>,
    opens?: Opens,
  ): Promise<void> => finish(await withSession(options(), work, opens));

  program
    .description('Inspect and edit the registers of V4L2 chips. With no command, opens the window.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: writeOutput })
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', HELP)
    .argument(
      '[file...]',
      'snapshots, dumps or sequences to open in the window; - is standard input',
    )
    .action(async (files: string[]) => finish(await showWindow(files, options())));
  addSharedOptions(program);

  program
    .command('chips')
    .description('list chips, which opens a node of every card')
    .action(() => run(listChips, 'all'));

  program
    .command('read <chip> <what...>')
    .description('read addresses, inclusive ranges (0x10-0x1f) or names')
    .option(...READ_ONCE)
    .option(...KEEP_TRYING)
    .action((chip: string, what: string[], own: ReadOptions) =>
      run((session) => read(session, chip, what, own)),
    );

  program
    .command('write <chip> <what=value...>')
    .description('write addresses, NAME, NAME.FIELD or 0x12[2:0] in order, and read back')
    .option(...CONFIRM_EEPROM)
    .option(...NO_VERIFY)
    .option('--read-once', 'allow the read before a field write to have side effects')
    .option('--force', 'write what the map calls read-only')
    .action((chip: string, assignments: string[], own: WriteOptions) =>
      run((session) => write(session, chip, assignments, own)),
    );

  program
    .command('dump <chip> [range...]')
    .description("take a JSON snapshot; with no range, of the profile's ranges")
    .option('-o, --output <file>', 'write it to a file')
    .option(...READ_ONCE)
    .option(...KEEP_TRYING)
    .action((chip: string, ranges: string[], own: ReadOptions) =>
      run((session) => dump(session, chip, ranges, own)),
    );

  program
    .command('watch <chip> <what...>')
    .description('print samples as CSV')
    .option('--rate <hz>', `samples a second, up to ${MAX_WATCH_HZ}`, optionParser(parseRate), 10)
    .option('--count <n>', 'stop after this many', integerOption(1, Number.MAX_SAFE_INTEGER))
    .action(async (chip: string, what: string[], own: WatchOptions) => {
      refuseJson(options(), 'watch, which prints CSV');
      const { watch } = await import('./commands/watch');
      await run((session) => watch(session, chip, what, own));
    });

  addFileCommands(program, finish);

  addOverlayOptions(program.command('overlay'))
    .description('show or change a framebuffer overlay')
    .action(async (own: OverlayOptions) => {
      // An overlay has no route to choose, and only its node can tell of it.
      const anyRoute = { ...options(), via: undefined };
      finish(await withSession(anyRoute, (session) => overlay(session, own), 'harmless'));
    });

  program
    .command('doctor')
    .description('say what works on this host, what does not, and how to fix it')
    .action(() => run(doctor, 'harmless'));

  return program;
}
