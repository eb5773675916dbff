// Reads and writes chip files: the chip library's own format, which users' chips share.
import { attempt, refusal } from '../../base/failure';
import { check, checkFormat, parseJson } from '../../base/json';
import { chipFileSchema, type ChipFile } from '../../chips/entry/schema';
import { LibraryEntry } from '../../chips/library-entry';
import { buildLayout } from '../../model/address-layout';
import { addressOf } from '../../model/location';
import { registerSchema } from '../../model/register-schema';
import { toFileRegister } from '../../model/map/file-register';

const CHIP_FORMAT = 'regscope-chip';
const CHIP_VERSION = 1;
const FORMAT_KEY = new RegExp(String.raw`"format"\s{0,8}:\s{0,8}"${CHIP_FORMAT}"`);

export function isChipFile(text: string): boolean {
  return /^\s{0,200}\{/.test(text) && FORMAT_KEY.test(text);
}

function inPart(part: string, work: () => unknown): void {
  const done = attempt(work);
  if (!done.ok) throw refusal(`${part}: ${done.failure.cause}`);
}

/**
 * Parses every part that the library parses only on first use, so that a mistake is reported when
 * the file is read and not in the middle of an access.
 */
function checkParts(file: ChipFile): void {
  const { format, version, name, kind } = file;
  const only = (part: Partial<ChipFile>): LibraryEntry =>
    new LibraryEntry({ format, version, name, kind, ...part });
  const { id, paging, registers, generated } = file;
  inPart('id', () => only({ id }));
  inPart('paging', () => only({ paging }));
  inPart('registers', () => only({ registers }).map);
  inPart('generated.used', () => only({ generated }).used);
  inPart('generated.registers', () => {
    for (const register of only({ generated }).map.registers)
      check(registerSchema, toFileRegister(register), () => register.name);
  });
  const entry = new LibraryEntry({ ...file, i2c: undefined });
  const ofChip = { paging: entry.paging, used: entry.used };
  inPart('i2c', () => {
    const { i2c } = only({ i2c: file.i2c });
    // A wider address would be cut short on the wire, and reach another register.
    if (i2c?.ranges.some(({ last }) => addressOf(last) >> BigInt(i2c.addressBytes * 8) > 0n))
      throw refusal('A range has addresses that do not fit addressBytes');
    buildLayout('subdev', i2c, {}, ofChip);
  });
  inPart('debug', () => entry.debug.map((each) => buildLayout(each.kind, each, {})));
}

export function parseChipFile(text: string): ChipFile {
  const data = parseJson(text);
  checkFormat(data, CHIP_FORMAT, CHIP_VERSION);
  const file = check(chipFileSchema, data);
  checkParts(file);
  return file;
}

export function formatChipFile(file: ChipFile): string {
  return `${JSON.stringify(file, undefined, 2)}\n`;
}
