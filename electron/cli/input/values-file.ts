import { partiesOf, type FileFacts, type FileParty } from '@shared/analysis/compare/parties';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { quote } from '@shared/base/text';
import { readValues } from '@shared/formats/read-values';
import type { Answers, Content } from '@shared/formats/reading/imported';
import type { Chip } from '@shared/model/chip';
import { inputName, readInput } from '../../files/read-file';
import { tell, tellIgnored } from '../terminal/output';

const FLAGS: Record<keyof Answers, string> = {
  table: '--table',
  busAddress: '--bus-address',
  addressBits: '--address-bits',
  wordOrder: '--word-order',
};

function shellWord(text: string): string {
  return /^[\w.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Reads a dump, sequence or snapshot. What it leaves open is taken from the flags, or else from the chip. */
export async function readValuesFile(
  file: string,
  { table, busAddress, addressBits, wordOrder }: Answers,
  chip?: Chip,
): Promise<Content> {
  const wire = chip?.i2c?.wire;
  const hints = { busAddress: chip?.i2c?.address, addressBits: wire && wire.addressBytes * 8 };
  const answers = { table, busAddress, addressBits, wordOrder };
  const { content, questions, ignored } = await readInput(file, (text) =>
    readValues(text, answers, hints),
  );
  tellIgnored(inputName(file), ignored);
  for (const { about, text, choices, answer } of questions) {
    const spell = (value: string | number): string =>
      about === 'busAddress' ? hex(Number(value)) : shellWord(String(value));
    const list = choices
      .map(({ value, label }) => `\n  ${FLAGS[about]} ${spell(value)}    ${label}`)
      .join('');
    if (answer === undefined)
      throw refusal(`${inputName(file)} leaves something open`, `${text}${list}`);
    if (about === 'wordOrder' && !wordOrder)
      tell(
        `${inputName(file)}: words are taken as printed; --word-order swapped exchanges their bytes`,
      );
  }
  if (!content) throw refusal(`${inputName(file)} holds no values`);
  return content;
}

/** In a snapshot of several chips, `--table` picks by name. */
export function partiesOfFile(
  content: Content,
  file: string,
  table: string | undefined,
  { chip, pageRegister }: FileFacts,
): FileParty[] {
  const parties = partiesOf(content, inputName(file), { chip, pageRegister });
  if (content.kind !== 'snapshot' || table === undefined || parties.length === 1) return parties;
  const picked = parties.filter(({ name }) => name === table || name.startsWith(`${table} `));
  if (picked.length > 0) return picked;
  throw refusal(
    `${inputName(file)} has no chip ${quote(table)}`,
    `It has ${parties.map(({ name }) => name).join(', ')}.`,
  );
}
