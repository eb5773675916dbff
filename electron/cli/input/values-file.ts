import { existsSync } from 'node:fs';
import { partiesOf, type FileFacts, type FileParty } from '@shared/analysis/compare/parties';
import { FailureError, refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { printable, quote } from '@shared/base/text';
import { shellWord } from '@shared/formats/code/shell';
import { placesOfNames } from '@shared/formats/dumps/read-by-name';
import { examineValues, readValues } from '@shared/formats/read-values';
import type { Answers, Choices, Content, Hints } from '@shared/formats/reading/imported';
import type { Chip } from '@shared/model/chip';
import type { RegisterMap } from '@shared/model/map/map';
import { describePauses } from '@shared/model/trace/pauses';
import { inputName, readInput } from '../../files/read-file';
import { tell, tellIgnored } from '../terminal/output';

const FLAGS: Record<keyof Choices, string> = {
  table: '--table',
  busAddress: '--bus-address',
  addressBits: '--address-bits',
  wordOrder: '--word-order',
};

export function hintsOf(chip: Chip | undefined): Hints {
  const wire = chip?.i2c?.wire;
  return { busAddress: chip?.i2c?.address, addressBits: wire && wire.addressBytes * 8 };
}

/**
 * Reads a dump, sequence or snapshot file. Ambiguities are resolved by `answers` (from flags), and
 * then by `hints` (from the chip). Any that remain cause a refusal that lists the choices. A dump
 * by name gets its addresses from `map`.
 */
export async function readValuesFile(
  file: string,
  answers: Answers,
  hints: Hints = {},
  map?: RegisterMap,
): Promise<Content> {
  const { content, questions, ignored } = await readInput(file, (text, beside) => {
    const imported = examineValues(text, answers, hints, beside);
    if (!imported.refusal) return imported;
    if (!imported.unplacedNames || !map) throw new FailureError(imported.refusal);
    return readValues(
      text,
      { ...answers, places: placesOfNames(imported.unplacedNames, map) },
      hints,
      beside,
    );
  });
  tellIgnored(inputName(file), ignored);
  for (const { about, text, choices, answer } of questions) {
    const spell = (value: string | number): string =>
      about === 'busAddress' && typeof value === 'number'
        ? hex(value)
        : shellWord(printable(String(value)));
    const list = choices
      .map(({ value, label }) => `\n  ${FLAGS[about]} ${spell(value)}    ${label}`)
      .join('');
    if (answer === undefined)
      throw refusal(`${inputName(file)} can be read in more than one way`, `${text}${list}`);
    if (about === 'wordOrder' && !answers.wordOrder)
      tell(
        `${inputName(file)}: words are taken as printed; --word-order swapped exchanges their bytes`,
      );
  }
  if (!content) throw refusal(`${inputName(file)} holds no values`);
  return content;
}

/** Prints a note about a trace's long pauses. Call it when the command leaves the pauses out. */
export function tellPauses(content: Content): void {
  const pauses = content.kind === 'snapshot' ? undefined : describePauses(content.steps);
  if (pauses) tell(`note: the trace has ${pauses}; --keep-pauses makes each pause a delay`);
}

export function isFile(operand: string): boolean {
  return (
    operand === '-' || operand.includes('/') || /\.[a-z]\w*$/i.test(operand) || existsSync(operand)
  );
}

/** Returns the chips whose values a file holds. `table` names one chip of a multi-chip snapshot. */
export function partiesOfFile(
  content: Content,
  file: string,
  table: string | undefined,
  { chip, pageRegister }: FileFacts,
): FileParty[] {
  const parties = partiesOf(content, inputName(file), { chip, pageRegister });
  if (content.kind !== 'snapshot' || table === undefined || parties.length === 1) return parties;
  const picked = parties.filter(
    (party) =>
      party.name === table ||
      party.name.startsWith(`${table} `) ||
      ('saved' in party && party.saved.chip === table),
  );
  if (picked.length > 0) return picked;
  throw refusal(
    `${inputName(file)} has no chip ${quote(table)}`,
    `It has ${parties.map(({ name }) => name).join(', ')}.`,
  );
}
