// Opens a zip file, which is either a report or an Excel workbook.
import { decodeText } from '@shared/base/text';
import { MANIFEST_FILE, parseManifest } from '@shared/formats/report/manifest';
import { formatSnapshot } from '@shared/formats/snapshot/write';
import { REPORT_PARTS, type ReportFile } from '@shared/model/report';
import { workbookText } from './workbook';
import { Zip } from './zip';

export interface Archive {
  /** A workbook's sheets as CSV, or a report's snapshot, which has no chips if it was left out. */
  text: string;
  /** A report's other files. */
  report?: ReportFile[];
}

/** `folder` is empty, unless someone has unpacked the report and zipped its folder. */
async function readReport(zip: Zip, folder: string): Promise<Archive> {
  const { takenAt, kernel, files } = parseManifest(
    decodeText(await zip.read(folder + MANIFEST_FILE)),
  );
  const report: ReportFile[] = [];
  let text = formatSnapshot({ takenAt, source: { kernel }, chips: [] });
  // A file that is missing was taken out on purpose, since a damaged zip is refused as a whole.
  for (const name of new Set(files.filter((each) => zip.names.includes(folder + each)))) {
    const bytes = await zip.read(folder + name);
    if (name === REPORT_PARTS.registers.file) text = decodeText(bytes);
    else report.push({ name, bytes });
  }
  return { text, report };
}

export async function readArchive(bytes: Buffer): Promise<Archive> {
  const zip = await Zip.open(bytes);
  const manifest = zip.names.find((name) => name.replace(/^[^/]+\//, '') === MANIFEST_FILE);
  if (manifest === undefined) return { text: await workbookText(zip) };
  return readReport(zip, manifest.slice(0, -MANIFEST_FILE.length));
}
