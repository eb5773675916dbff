import { Option, type Command } from 'commander';
import { parseSpans } from '@shared/model/address-ranges';
import { FIRST_ADDRESS, LAST_ADDRESS } from '@shared/model/bus-address';
import { integerOption, optionParser } from './options';

/** A flag for each question that a file can leave open. --address-bits is a shared option. */
export function addAnswerOptions(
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

export const parseRangesOption = optionParser((text) => parseSpans(text));
