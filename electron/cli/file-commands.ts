import { Option, type Command } from 'commander';
import { FailureError, toFailure } from '@shared/failure';
import { FIRST_ADDRESS, LAST_ADDRESS } from '@shared/i2c';
import { parseSpans } from '@shared/ranges';
import type { ApplyOptions } from './commands/apply';
import type { ConvertOptions } from './commands/convert';
import type { DiffOptions } from './commands/diff';
import {
  CONFIRM_EEPROM,
  integerOption,
  NO_VERIFY,
  optionParser,
  refuseJson,
  type SharedOptions,
} from './options';
import { withSession } from './session';
import { checkOutput } from './standard-output';

const CODE_FORMATS = ['json', 'csv', 'c', 'cci', 'i2ctransfer', 'v4l2-dbg'];

/** A flag for each question that a file can leave open. --address-bits is a shared option. */
function addAnswerOptions(
  command: Command,
  table = new Option('--table <name>', 'which table, mode, section or chip of the file'),
): Command {
  return command
    .addOption(table)
    .option(
      '--bus-address <addr>',
      'which 7-bit bus address of the file',
      integerOption(FIRST_ADDRESS, LAST_ADDRESS),
    )
    .addOption(
      new Option('--word-order <order>', 'of a dump in words').choices(['as-printed', 'swapped']),
    );
}

/** The readers are loaded on demand, which keeps the other commands quick to start. */
export function addFileCommands(program: Command, finish: (status: number) => void): void {
  const shared = (): SharedOptions => program.opts<SharedOptions>();
  const ranges = optionParser((text) => parseSpans(text));

  program
    .command('map <file>')
    .description('print a driver source, CSV, SVD or JSON map as JSON')
    .action(async (file: string) => finish(await (await import('./commands/map')).printMap(file)));

  addAnswerOptions(program.command('convert <file>'))
    .description('print a dump, sequence or snapshot in another form; - is standard input')
    .addOption(new Option('--to <format>').choices(CODE_FORMATS).default('json'))
    .option('--bus <n>', 'the I2C bus for a script', integerOption(0, 99_999))
    .action(async (file: string, own: ConvertOptions) => {
      if (own.to !== 'json') refuseJson(shared(), `--to ${own.to}`);
      finish(await (await import('./commands/convert')).convert(file, own, shared()));
    });

  const tables = new Option(
    '--table <name>',
    'which table, mode, section or chip; twice for A and B',
  ).argParser((name, earlier: string[] | undefined) => [...(earlier ?? []), name]);
  addAnswerOptions(program.command('diff <a> <b>'), tables)
    .description('compare files or chips; exits 0 if the same, 1 if different, 2 on trouble')
    .addOption(
      new Option('--to <format>', 'a report, or a sequence that turns A into B').choices([
        'markdown',
        ...CODE_FORMATS,
      ]),
    )
    .option('--hide-noisy', 'sample for a moment, and hide bits that change by themselves')
    .option('--only <ranges>', 'the addresses to compare on two chips', ranges)
    .action(async (a: string, b: string, own: DiffOptions) => {
      const { diff } = await import('./commands/diff');
      try {
        finish(await diff([a, b], own, shared()));
        await checkOutput();
      } catch (error) {
        // Status 1 means "different" here, so every failure must give 2.
        throw new FailureError({ ...toFailure(error), refused: true });
      }
    });

  addAnswerOptions(program.command('apply <chip> <file>'))
    .description('play a sequence, or restore a snapshot or dump')
    .option('--dry-run', 'check it and list the steps, with no access to the chip')
    .option('--only <ranges>', 'only these addresses of the file', ranges)
    .option('--force', 'go on though the file seems incomplete, or for another chip')
    .option(...CONFIRM_EEPROM)
    .option(...NO_VERIFY)
    .action(async (chip: string, file: string, own: ApplyOptions) => {
      const { apply } = await import('./commands/apply');
      finish(await withSession(shared(), (session) => apply(session, chip, file, own)));
    });
}
