// Unpacks the XML parts of a workbook's zip file, without trusting the sizes that the zip states.
import { Unzip, UnzipInflate, unzipSync, type UnzipFile } from 'fflate';
import { attempt, refusal } from '@shared/base/failure';
import { MAX_FILE_BYTES } from '@shared/base/limits';

export const AS_XLSX = 'Save it as .xlsx or CSV.';
export const WORKBOOK_PART = 'xl/workbook.xml';

/**
 * The size limit for a workbook's unpacked XML. It is above the limit for text files, since the XML
 * is much larger than the cell text in it.
 */
const MAX_UNPACKED_BYTES = MAX_FILE_BYTES * 2;
/**
 * How much input to inflate between size checks. Deflate expands data at most 1032 times, so one
 * slice cannot take the total far past the limit.
 */
const SLICE_BYTES = 16_384;
const XML_PART = /^xl\/.*\.(?:xml|rels)$/;

/** Logic analysers' captures, which are zip files too. */
const CAPTURES = [
  {
    part: /^logic-1(-\d+)?$/,
    kind: 'a sigrok session',
    cure: 'Decode it with "sigrok-cli -i FILE -P i2c", and open the output.',
  },
  {
    part: /^digital-\d+\.bin$/,
    kind: 'a capture of Saleae Logic 2',
    cure: 'Add the I2C analyser in Logic, and export its table as CSV.',
  },
];

function damaged(): Error {
  return refusal('It is a zip file that is damaged or cut short', 'Copy or save it again.');
}

/** Lists the files in a zip. Throws for a truncated zip, since its directory is at the end. */
function namesIn(bytes: Uint8Array): string[] {
  const names: string[] = [];
  const filter = ({ name }: { name: string }): boolean => {
    names.push(name);
    return false;
  };
  if (!attempt(() => unzipSync(bytes, { filter })).ok) throw damaged();
  return names;
}

/** Unpacks a workbook's XML parts. Returns their text by path in the archive. */
export function unpackParts(bytes: Uint8Array): Map<string, string> {
  const all = namesIn(bytes);
  const capture = CAPTURES.find(({ part }) => all.some((name) => part.test(name)));
  if (capture)
    throw refusal(
      `It is ${capture.kind}, which holds samples and not decoded transfers`,
      capture.cure,
    );
  const names = new Set(all.filter((name) => XML_PART.test(name)));
  if (!names.has(WORKBOOK_PART))
    throw refusal('It is a zip file, but not an Excel workbook', AS_XLSX);
  const parts = new Map<string, string>();
  let unpacked = 0;
  function collect(file: UnzipFile): void {
    const chunks: Uint8Array[] = [];
    file.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      unpacked += chunk.length;
      chunks.push(chunk);
      if (isLast) parts.set(file.name, Buffer.concat(chunks.splice(0)).toString());
    };
    if (names.has(file.name)) file.start();
  }
  const unzip = new Unzip(collect);
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    const end = at + SLICE_BYTES;
    if (!attempt(() => unzip.push(bytes.subarray(at, end), end >= bytes.length)).ok)
      throw damaged();
    if (unpacked > MAX_UNPACKED_BYTES)
      throw refusal(`Unpacked, it is larger than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB`);
  }
  if (parts.size < names.size) throw damaged();
  return parts;
}
