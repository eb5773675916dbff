import { refusal } from '@shared/base/failure';
import type { Zip } from './zip';

export const AS_XLSX = 'Save it as .xlsx or CSV.';
export const WORKBOOK_PART = 'xl/workbook.xml';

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

/** Unpacks a workbook's XML parts. Returns their text by path in the archive. */
export async function unpackParts(zip: Zip): Promise<Map<string, string>> {
  const { names } = zip;
  const capture = CAPTURES.find(({ part }) => names.some((name) => part.test(name)));
  if (capture)
    throw refusal(
      `It is ${capture.kind}, which holds samples and not decoded transfers`,
      capture.cure,
    );
  if (!names.includes(WORKBOOK_PART))
    throw refusal('It is a zip file, but neither a report nor an Excel workbook', AS_XLSX);
  const parts = new Map<string, string>();
  for (const name of names.filter((each) => XML_PART.test(each)))
    parts.set(name, String(await zip.read(name)));
  return parts;
}
