import { Command, InvalidArgumentError, Option } from 'commander';
import { attempt, refusal } from '@shared/base/failure';
import { MAX_WATCH_HZ, MIN_RATE_HZ } from '@shared/base/limits';
import { parseNumber } from '@shared/base/numbers';
import type { ChipSettings } from '@shared/model/chip';
import { checkConnectCommand } from '@shared/model/connect-command';
import { checkSshTarget } from '@shared/model/ssh-target';
import { ROUTES } from '../../engine/routes/routes';
import { failureText } from '../terminal/failure-text';
import { parseChipOption } from './own-chips';

export interface SharedOptions extends Omit<ChipSettings, 'ranges'> {
  device?: string;
  demo?: boolean;
  ssh?: string;
  connect?: string;
  sudo?: boolean;
  map?: string;
  keepPowered?: boolean;
  keepStreaming?: boolean;
  json?: boolean;
}

/** Wraps a parser so that commander reports its errors, together with the option's name. */
export function optionParser<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    const parsed = attempt(() => parse(text));
    if (!parsed.ok) throw new InvalidArgumentError(failureText(parsed.failure));
    return parsed.value;
  };
}

/** Parses an option's number by the same rules as an address. */
export function integerOption(
  lowest: number,
  highest: number,
  multipleOf = 1,
): (text: string) => number {
  return (text) => {
    const value = Number(optionParser(parseNumber)(text));
    if (value >= lowest && value <= highest && value % multipleOf === 0) return value;
    const kind = multipleOf === 1 ? 'a number' : `a multiple of ${multipleOf}`;
    throw new InvalidArgumentError(`Give ${kind} from ${lowest} to ${highest}.`);
  };
}

export function parseRate(text: string): number {
  const rate = /^\d+(\.\d+)?$/.test(text) ? Number(text) : 0;
  if (rate >= MIN_RATE_HZ && rate <= MAX_WATCH_HZ) return rate;
  throw refusal(`Give a rate from ${MIN_RATE_HZ} to ${MAX_WATCH_HZ}`);
}

/** Adds the global options, which may come before or after the command's name. */
export function addSharedOptions(program: Command): void {
  const bits = integerOption(8, 64, 8);
  program
    .option('-d, --device <device>', 'use only this node: a path, or N for /dev/videoN')
    .option('--demo', 'use the simulated demo board')
    .option('--ssh <host>', 'use a board, through your ssh', optionParser(checkSshTarget))
    .option(
      '--connect <command>',
      'use a board, through a command that gives its shell',
      optionParser(checkConnectCommand),
    )
    .option('--sudo', 'be root on the board, even if that needs a password')
    .addOption(
      new Option('--via <route>', 'force one route, such as the V4L2 debug ioctls or I2C').choices(
        ROUTES.map(({ route }) => route),
      ),
    )
    .option('--keep-powered', 'keep the chip powered (runtime PM) until the command ends')
    .option('--keep-streaming', "stream from the chip's video node until the command ends")
    .option('--map <file>', 'register names: a driver source, CSV, SVD or JSON')
    .option(
      '--chip <name>',
      'treat a BUS:ADDR or a file as this chip: a name from the library, or a chip file',
      optionParser(parseChipOption),
    )
    .option(
      '--page-register <addr>',
      'the register that selects the page, if the library lacks it',
      integerOption(0, 0xffff_ffff),
    )
    .option('--json', 'print the result as JSON')
    .option('--address-bits <n>', 'address width of a chip without a profile', bits)
    .option('--value-bits <n>', 'register width of a chip without a profile', bits)
    .option('--step <n>', 'address step of a chip without a profile', integerOption(1, 4096))
    .addOption(
      new Option('--byte-order <order>', 'I2C byte order of a chip without a profile').choices([
        'big',
        'little',
      ]),
    )
    .option('--burst', 'read in bursts, for a chip that auto-increments its address');
}

export const CONFIRM_EEPROM = [
  '--confirm-eeprom',
  'allow writes to 0x50-0x57, where EEPROMs are',
] as const;

export const NO_VERIFY = ['--no-verify', 'do not read writes back'] as const;

export const KEEP_PAUSES = ['--keep-pauses', "turn a trace's long pauses into delays"] as const;

/** Separates operands from the command after `--`, which Commander has appended to them. */
export function splitAtDashes(words: string[]): [operands: string[], command: string[]] {
  const dashes = process.argv.indexOf('--');
  const command = dashes === -1 ? [] : process.argv.slice(dashes + 1);
  return [words.slice(0, words.length - command.length), command];
}

export function refuseJson({ json }: SharedOptions, what: string): void {
  if (json) throw refusal(`--json does not go with ${what}`);
}

export const READ_ONCE = [
  '--read-once',
  'also read registers whose reads have side effects',
] as const;

export const KEEP_TRYING = [
  '--keep-trying',
  'try every register, even if the chip seems dead',
] as const;
