import type { LearnQuestion, Learnt } from '@shared/analysis/learn/learn';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import { formatChipFile } from '@shared/formats/chips/chip-file';
import { saveInChipFolder } from '../../files/save-chip';
import { chipFolder } from '../../files/chip-folder';
import { learnFromFiles } from '../../files/learn-from-files';
import { writeFileAtomically } from '../../files/write-file';
import { defineOption } from '../input/answer-options';
import type { SharedOptions } from '../input/options';
import { EXIT, print, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface LearnOptions {
  output?: string;
  pages: boolean;
  define?: string[];
}

function flagsFor({ about, choices }: LearnQuestion): string {
  const flag = (value: number | 'none'): string => {
    if (value === 'none') return '--no-pages';
    return about === 'addressBits' ? `--address-bits ${value}` : `--page-register ${hex(value)}`;
  };
  return formatTable(choices.map(({ value, label }) => [`  ${flag(value)}`, label]));
}

function factsTable({ facts }: Learnt): string {
  const rows = facts.flatMap(({ subject, text, evidence }) => [
    [subject, text],
    ...(evidence ? [['', `  ${evidence.file}:${evidence.line}: ${evidence.text}`]] : []),
  ]);
  return formatTable(rows);
}

async function learn(files: string[], own: LearnOptions, shared: SharedOptions): Promise<number> {
  const { output, pages, define: defines } = own;
  if (!pages && shared.pageRegister !== undefined)
    throw refusal('--no-pages does not go with --page-register');
  const learnt = await learnFromFiles(files, {
    addressBits: shared.addressBits,
    pageRegister: pages ? shared.pageRegister : 'none',
    defines,
  });
  const { file, question, cautions } = learnt;
  if (!file)
    throw refusal(
      'The chip cannot be learnt without one more fact',
      `${question!.text}\n${flagsFor(question!)}`,
    );

  const text = formatChipFile(file);
  const saved = output ?? (await saveInChipFolder(chipFolder(), file));
  if (output !== undefined && output !== '-') await writeFileAtomically(output, text);
  print(shared.json || output === '-' ? text : factsTable(learnt));
  for (const caution of cautions) tell(`note: ${caution}`);
  if (saved !== '-') tell(`saved ${saved}`);
  return EXIT.ok;
}

export const define: DefineCommand = (command, { shared, finish }) =>
  command
    .arguments('<file...>')
    .description("make a chip file from a driver's source, and add it to your chips")
    .option('-o, --output <file>', 'write it to this file instead')
    .option('--no-pages', 'the chip has no pages, whatever the source suggests')
    .addOption(defineOption())
    .action(async (files: string[], own: LearnOptions) =>
      finish(await learn(files, own, shared())),
    );
