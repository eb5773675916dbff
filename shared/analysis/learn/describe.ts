// Words what was learnt of a chip, for the preview in the window and on the command line.
import { hex } from '../../base/numbers';
import { count, grouped } from '../../base/text';
import { CHIP_ID } from '../../chips/entry/chip-id';
import type { ChipFile } from '../../chips/entry/schema';
import { ownFile } from '../../chips/library';
import { LibraryEntry } from '../../chips/library-entry';
import { countRegisters, mergeSpans } from '../../model/address-ranges';
import { formatLocation } from '../../model/location';
import type { Behaviour } from './behaviour';
import { lineOf } from './bus';
import type { FoundId } from './chip-id';
import type { Evidence } from './driver';
import type { LearnAnswers } from './answers';
import type { Selector } from './pages';
import type { Naming } from './register-names';

export interface Fact {
  subject: string;
  text: string;
  evidence?: Evidence;
}

interface Findings {
  id?: FoundId;
  selector?: Selector;
  naming: Naming;
  answers: LearnAnswers;
  /** The chip file that this one replaces. */
  earlier?: ChipFile;
}

type Row = [subject: string, text: string, line?: number];

const MOST_NAMED = 4;
const AS_GIVEN = ', as you said';

function some(names: string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function wireRows({ setup, signs, format }: Behaviour, { addressBits }: LearnAnswers): Row[] {
  const { size, step, byteOrder, line, ordered, burst } = format;
  const sign = signs.find(({ addressBytes }) => addressBytes === setup.addressBytes);
  const rows: Row[] = [
    ['Address', `${setup.addressBytes! * 8} bits${addressBits ? AS_GIVEN : ''}`, sign?.line],
    [
      'Value',
      `${size * 8} bits${step > 1 ? `, ${step} addresses apart` : ''}${(line ?? sign) ? '' : ', assumed'}`,
      line ?? sign?.line,
    ],
  ];
  if (size > 1 || ordered)
    rows.push(['Byte order', `${byteOrder}-endian`, ordered ? lineOf(ordered) : sign?.line]);
  if (burst && step === size)
    rows.push(['Bursts', 'one transfer can span registers', lineOf(burst)]);
  return rows;
}

function idRow({ id }: ChipFile, found: FoundId | undefined): Row {
  if (!id) return ['ID', 'no check of an ID was found'];
  const inBits = id.mask === undefined ? '' : ` in the bits ${id.mask}`;
  return ['ID', `${id.address} reads ${id.expected.join(' or ')}${inBits}`, found!.line];
}

function pagesRow({ paging }: ChipFile, { selector, answers }: Findings): Row {
  const remark = answers.pageRegister === undefined ? '' : AS_GIVEN;
  if (!paging) return ['Pages', `none${remark || ' found'}`];
  const pages = paging.pages.map(({ page }) => page).join(', ');
  return ['Pages', `${paging.selector!.address} selects${remark}: ${pages}`, selector!.line];
}

function describeReplaced({ name }: ChipFile): string {
  return ownFile(name)
    ? `This replaces the format, ID and pages in your chip file of ${name}. The registers, timing and unsafe addresses that you added stay.`
    : `This replaces the library's ${name}, and keeps only its unsafe addresses.`;
}

export function describeLearnt(
  file: ChipFile,
  behaviour: Behaviour,
  findings: Findings,
): { facts: Fact[]; cautions: string[] } {
  const { driver, tables, format } = behaviour;
  const { naming, earlier } = findings;
  const { otherNames = [], sequences = [] } = file.generated!;
  const { registers } = new LibraryEntry({ ...file, registers: undefined }).map;
  const fields = registers.reduce((sum, each) => sum + each.fields.length, 0);
  const defined = driver.source.defines.find(
    ({ name }) => name !== CHIP_ID && registers.some((each) => each.name === name),
  );
  const used = mergeSpans(behaviour.used).map((span) => ({
    ...span,
    step: format.step,
    size: format.size,
  }));
  const rows: Row[] = [
    ['Names', [file.name, ...otherNames].join(', '), driver.lineWith(`${file.name}"`)],
    ...wireRows(behaviour, findings.answers),
    idRow(file, findings.id),
    pagesRow(file, findings),
    [
      'Registers',
      `${grouped(registers.length)} named${fields > 0 ? `, with ${count(fields, 'field')}` : ''}${naming.joined > 0 ? `; ${naming.joined} joined from parts` : ''}`,
      defined?.line,
    ],
    ...naming.ofControls.map(({ name, address, size, access }): Row => [
      name,
      `${formatLocation(registers.find((each) => each.name === name)?.address ?? address)}, ${size * 8} bits, set by that control`,
      lineOf(access),
    ]),
    [
      'In use',
      used.length > 0
        ? `${grouped(countRegisters(used))} addresses from ${hex(used[0]!.first)} to ${hex(used.at(-1)!.last)}`
        : 'no address was found',
    ],
    [
      'Tables',
      sequences.length > 0 ? some(sequences.map(({ name }) => name)) : 'none',
      tables.whole.find(({ name }) => name === sequences[0]?.name)?.line,
    ],
  ];
  const leftOut = [
    ...tables.unread,
    ...tables.whole
      .map(({ name }) => name)
      .filter((name) => !sequences.some((each) => each.name === name)),
  ];
  const cautions = [
    ...file.i2c!.notes!,
    leftOut.length > 0 &&
      `Only the addresses are taken from tables that cannot be read for sure: ${some(leftOut)}.`,
    naming.unplaced.length > 0 &&
      `Names are left out where nothing shows the page: ${some(naming.unplaced)}.`,
    earlier && describeReplaced(earlier),
  ];
  return {
    facts: rows.map(([subject, text, line]) => ({
      subject,
      text,
      evidence: line ? driver.evidence(line) : undefined,
    })),
    cautions: cautions.filter((each) => typeof each === 'string'),
  };
}
