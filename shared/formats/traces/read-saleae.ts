// Reads Saleae Logic's exports: the I2C analyser's (one row per byte), Logic 2's data table, and
// Logic 1's decoded protocols.
import { hex } from '../../base/numbers';
import { describeAddress, LAST_ADDRESS } from '../../model/bus-address';
import type { StepList } from '../../model/sequence-step';
import type { Findings } from '../reading/findings';
import { NOT_UNDERSTOOD, type Format } from '../reading/format';
import { ALL_CHIPS } from '../reading/imported';
import { linesOf } from '../reading/lines';
import { chooseNamed } from '../reading/sections';
import { splitCells } from '../text/csv-records';
import { Wire } from './analyser-wire';
import type { TimedLine } from './read-transfers';
import { tableFormat, type TraceTable } from './table-format';

type Row = TimedLine & { cell: (title: string) => string };

const UNREADABLE = 'its number is not understood; export with the radix set to hex';
const NO_DIRECTION = 'it says neither read nor write';
const BYTE_TEXT =
  /^(?:Setup (Write|Read) to \[(.{1,30})\]|(.{1,30})) \+ (ACK|NAK|Missing ACK\/NAK)$/;
const ESCAPES: Record<string, string> = {
  COMMA: ',',
  "' '": ' ',
  '\\t': '\t',
  '\\n': '\n',
  '\\r': '\r',
};
/**
 * The gap between captured bytes, in multiples of one byte's duration, that shows a new I2C message
 * has begun: a stop, a start and an address byte lie between two messages.
 */
const GAP_OF_MESSAGES = 1.9;

function rowsOf(table: TraceTable, timeTitle: string, findings: Findings): Row[] {
  const rows: Row[] = [];
  for (const { line, text, cells } of table.rows()) {
    const cell = (title: string): string => cells[table.columns.indexOf(title)] ?? '';
    const time = Number(cell(timeTitle).replace(',', '.') || NaN);
    findings.checkSteps(
      rows.push({ line, text, cell, time: Number.isNaN(time) ? undefined : time }),
    );
  }
  return rows;
}

/**
 * Returns a byte parser for the cells of a Saleae Logic export, which use whatever radix Logic
 * displayed. In ASCII mode, a lone digit is a character, and a number is in quotes.
 */
function parserFor(cells: string[]): (cell: string) => number | undefined {
  const isAscii = cells.some((cell) => /^('\d+'|\D|COMMA)$/.test(cell));
  return (cell) => {
    const both = /\((0x[\da-f]{2})\)$/i.exec(cell)?.[1];
    const character = ESCAPES[cell] ?? cell;
    if (isAscii && character.length === 1) return character.charCodeAt(0);
    const text = (both ?? cell).replace(/^'|'$| /g, '');
    const number = /^(0x[\da-f]+|0b[01]+|\d+)$/i.test(text) ? Number(text) : Infinity;
    return number <= 0xff ? number : undefined;
  };
}

/**
 * Returns 1 if the file's bus addresses are 8-bit and 0 if they are 7-bit. The file does not record
 * this setting, so the user may be asked; the result is undefined until they answer.
 */
function addressShift(
  seen: { address: number; isRead: boolean }[],
  findings: Findings,
): number | undefined {
  const writes = new Set(seen.filter(({ isRead }) => !isRead).map(({ address }) => address));
  if ([...writes].some((address) => address % 2 === 1)) return 0;
  const shows8Bits = ({ address, isRead }: (typeof seen)[number]): boolean =>
    address > LAST_ADDRESS || (isRead && writes.has(address - 1));
  if (seen.some(shows8Bits)) return 1;
  const choices = [...writes].flatMap((address) => [
    {
      value: address,
      label: `${describeAddress(address)}, if the file's ${hex(address)} is 7-bit`,
    },
    { value: address >> 1, label: `${describeAddress(address >> 1)}, if it is 8-bit` },
  ]);
  if (choices.length === 0 || findings.answers.busAddress === ALL_CHIPS) return 0;
  const answer = findings.ask('busAddress', 'Which bus address?', choices);
  return answer === undefined ? undefined : Number(!writes.has(answer as number));
}

function shortestGap(rows: Row[]): number {
  const gaps = rows.slice(1).map(({ time = 0 }, index) => time - (rows[index]!.time ?? 0));
  return gaps.reduce((least, gap) => (gap > 0 ? Math.min(least, gap) : least), Infinity);
}

function readBytes(table: TraceTable, findings: Findings): StepList | undefined {
  const rows = rowsOf(table, 'time [s]', findings);
  const parse = parserFor(rows.flatMap(({ cell }) => [cell('address'), cell('data')]));
  const isRead = ({ cell }: Row): boolean => /read/i.test(cell('read/write'));
  const seen = rows.flatMap((row) => {
    const address = parse(row.cell('address'));
    return address === undefined ? [] : [{ address, isRead: isRead(row) }];
  });
  const shift = addressShift(seen, findings);
  if (shift === undefined) return undefined;
  const hasPackets = new Set(rows.map(({ cell }) => cell('packet id')).filter(Boolean)).size > 1;
  const longestGap = hasPackets ? Infinity : shortestGap(rows) * GAP_OF_MESSAGES;
  if (!hasPackets)
    findings.note(
      { line: 0, text: 'the packet IDs' },
      'they are all the same, so messages are split at pauses instead',
    );
  const keyOf = (row: Row): string =>
    [row.cell('packet id'), parse(row.cell('address')), isRead(row)].join();
  const wire = new Wire(findings);
  for (const [index, row] of rows.entries()) {
    const before = rows[index - 1];
    const [address, byte] = [parse(row.cell('address')), parse(row.cell('data'))];
    const isBare = row.cell('data') === '';
    const goesOn =
      before && keyOf(before) === keyOf(row) && (row.time ?? 0) - (before.time ?? 0) < longestGap;
    if (address !== undefined && (!goesOn || isBare))
      wire.address(row, address >> shift, isRead(row));
    const hasNumbers = address !== undefined && (byte !== undefined || isBare);
    if (!hasNumbers || !/read|write/i.test(row.cell('read/write'))) {
      findings.list(row, hasNumbers ? NO_DIRECTION : UNREADABLE, true);
      wire.markResultUnknown();
    } else if (byte !== undefined) wire.data(row, byte);
    if (/^nak$/i.test(row.cell('ack/nak'))) wire.nack();
    else if (!/^ack$/i.test(row.cell('ack/nak'))) wire.markResultUnknown();
  }
  return wire.toList();
}

function readFrames(table: TraceTable, findings: Findings): StepList | undefined {
  const rows = rowsOf(table, 'start_time', findings);
  const parse = parserFor(rows.flatMap(({ cell }) => [cell('address'), cell('data')]));
  const wire = new Wire(findings);
  for (const row of rows) {
    const type = row.cell('type').toLowerCase();
    if (type === 'stop') wire.stop();
    if (type === 'stop' || type === 'start') continue;
    const number = type === 'address' || type === 'data' ? parse(row.cell(type)) : undefined;
    if (number === undefined) {
      findings.list(row, UNREADABLE, true);
      wire.markResultUnknown();
    } else if (type === 'address') wire.address(row, number, /^true$/i.test(row.cell('read')));
    else wire.data(row, number);
    if (type === 'address' && !/^(true|false)$/i.test(row.cell('read'))) wire.markResultUnknown();
    if (/^false$/i.test(row.cell('ack'))) wire.nack();
    else if (!/^true$/i.test(row.cell('ack'))) wire.markResultUnknown();
  }
  wire.markResultUnknown();
  return wire.toList();
}

/**
 * Splits a row of Logic 1 into time, analyser and byte. Logic does not quote a byte such as `"`.
 */
function cellsOfText(text: string): string[] | undefined {
  const splits = [',', ';', '\t'].flatMap((mark) => [
    splitCells(text, mark) ?? [],
    text.split(mark),
  ]);
  return splits
    .map((cells) => cells.map((cell) => cell.trim()).filter(Boolean))
    .find((cells) => cells.length === 3 && /^-?\d/.test(cells[0]!) && BYTE_TEXT.test(cells[2]!));
}

function readText(text: string, findings: Findings): StepList | undefined {
  const all = [];
  /** The lines that follow one which may have been another byte of the same message. */
  const afterGaps = new Set<number>();
  let isAfterGap = false;
  for (const source of linesOf(text)) {
    const [time = '', analyser, byte = ''] =
      (source.text.length < 200 && cellsOfText(source.text)) || [];
    const [, direction, address, data, ack] = BYTE_TEXT.exec(byte) ?? [];
    if (isAfterGap) afterGaps.add(source.line);
    isAfterGap = ack === undefined && /\w/.test(source.text);
    const isRead = direction === 'Read';
    if (ack !== undefined)
      findings.checkSteps(
        all.push({
          ...source,
          analyser,
          time: Number(time.replace(',', '.')),
          cell: (address ?? data)!,
          isAddress: address !== undefined,
          isRead,
          ack,
        }),
      );
    else if (isAfterGap && !source.text.includes('Time [s]'))
      findings.ignore(source, NOT_UNDERSTOOD, /I2C|ACK|NAK/.test(source.text));
  }
  const analysers = [...new Set(all.map(({ analyser }) => analyser))].map((name) => ({ name }));
  findings.checkSections(analysers.length);
  const chosen = chooseNamed(analysers, 'Which analyser?', () => 'its bus', findings);
  if (!chosen) return undefined;
  const rows = all.filter(({ analyser }) => analyser === chosen.name);

  const parse = parserFor(rows.map(({ cell }) => cell));
  const seen = rows.flatMap(({ cell, isAddress, isRead }) => {
    const address = isAddress ? parse(cell) : undefined;
    return address === undefined ? [] : [{ address, isRead }];
  });
  const shift = addressShift(seen, findings);
  if (shift === undefined) return undefined;
  const wire = new Wire(findings);
  for (const row of rows) {
    const number = parse(row.cell);
    if (afterGaps.has(row.line)) wire.markResultUnknown();
    if (number === undefined) {
      findings.list(row, UNREADABLE, true);
      if (row.isAddress) wire.stop();
      wire.markResultUnknown();
    } else if (row.isAddress) wire.address(row, number >> shift, row.isRead);
    else wire.data(row, number);
    if (row.ack === 'NAK') wire.nack();
    else if (row.ack !== 'ACK') wire.markResultUnknown();
  }
  return wire.toList();
}

export const SALEAE_TEXT: Format = {
  name: 'Saleae Logic 1 export',
  matches: (text) => /[,;\t][ "]{0,2}Setup (Write|Read) to \[/.test(text),
  read: readText,
  isUnmistakable: true,
};

export const SALEAE_BYTES = tableFormat({
  name: 'Saleae export',
  signs: ['time [s]', 'packet id', 'address'],
  otherTitles: ['data', 'read/write', 'ack/nak'],
  read: readBytes,
});

export const SALEAE_FRAMES = tableFormat({
  name: 'Saleae data table',
  signs: ['type', 'start_time', 'address'],
  otherTitles: ['data', 'read', 'ack'],
  read: readFrames,
});
