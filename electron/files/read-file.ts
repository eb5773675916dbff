import { createReadStream, readFileSync, statSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { attempt, refusal } from '@shared/base/failure';
import { once } from '@shared/base/once';
import { decodeLoosely } from '@shared/base/text';
import type { Beside } from '@shared/formats/c/includes';
import type { IgnoredLine } from '@shared/formats/text/ignored-line';
import { FILE_LIMIT, sizeLimitOf, type SizeLimit } from '@shared/formats/text/size-check';
import type { ReportFile } from '@shared/model/report';
import type { Archive } from './archive/read-archive';
import { fileFailure } from './file-failure';

/** A path, `-` for standard input, or text that was pasted. */
export type Input = string | { pasted: string };

const ZIP = '504b0304';
const OLD_OFFICE = 'd0cf11e0';

const GUESSED_ENCODING: IgnoredLine = {
  line: 0,
  text: 'the encoding',
  reason:
    'not UTF-8, so read as Windows-1252: numbers are right, but accents in descriptions may not be',
};

function checkSize(size: number, { bytes, kind }: SizeLimit, subject = 'It'): void {
  if (size > bytes)
    throw refusal(`${subject} is larger than the limit of ${bytes / 2 ** 20} MB for ${kind}`);
}

/** Standard input, cached: it can be read only once, and a command may be run again as root. */
const standardInput = once(() => readBytes('-'));

/**
 * Reads the input's bytes, and throws if they exceed `limit`. The default limit depends on whether
 * the content begins like one of Regscope's CSV traces.
 */
export async function readBytes(input: Input, limit?: SizeLimit): Promise<Buffer> {
  if (typeof input !== 'string') {
    checkSize(input.pasted.length, sizeLimitOf(input.pasted));
    return Buffer.from(input.pasted);
  }
  // Pipes and devices have no size in advance, so the loop below also counts the bytes it reads.
  const size = input === '-' ? 0 : (await fs.stat(input)).size;
  const stream =
    input === '-' ? process.stdin : createReadStream(input, { highWaterMark: 2 ** 20 });
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    total += chunk.length;
    limit ??= sizeLimitOf(chunk.toString('latin1', 0, 64));
    checkSize(Math.max(size, total), limit);
  }
  return Buffer.concat(chunks);
}

async function decode(bytes: Buffer): Promise<Archive & { guessed?: boolean }> {
  const start = bytes.toString('hex', 0, 4);
  if (start === OLD_OFFICE)
    throw refusal('It is an .xls or an encrypted workbook', 'Save it as .xlsx or CSV.');
  if (start !== ZIP) return decodeLoosely(bytes);
  return (await import('./archive/read-archive')).readArchive(bytes);
}

function besideFile(file: string): Beside {
  return (name) => {
    const included = path.join(path.dirname(file), name);
    const stats = attempt(() => statSync(included));
    if (!stats.ok || !stats.value.isFile()) return undefined;
    checkSize(stats.value.size, FILE_LIMIT, `The included file ${name}`);
    const read = attempt(() => decodeLoosely(readFileSync(included)).text);
    return read.ok ? read.value : undefined;
  };
}

export function inputName(input: Input): string {
  if (typeof input !== 'string') return 'the pasted text';
  return input === '-' ? 'standard input' : input;
}

/**
 * Reads and parses a user's file. Enforces the size limit, decodes the text, workbook or report,
 * and names the file in any error. The text of a report is its snapshot.
 */
export async function readInput<T extends { ignored: IgnoredLine[] }>(
  input: Input,
  parse: (text: string, beside?: Beside, report?: ReportFile[]) => T,
): Promise<T> {
  try {
    const { text, guessed, report } = await decode(
      await (input === '-' ? standardInput() : readBytes(input)),
    );
    const result = parse(
      text,
      typeof input === 'string' && input !== '-' ? besideFile(input) : undefined,
      report,
    );
    return guessed ? { ...result, ignored: [GUESSED_ENCODING, ...result.ignored] } : result;
  } catch (error) {
    throw fileFailure('read', inputName(input), error);
  }
}
