// report.json, the file that marks a zip as a report and lists its other files.
import * as z from 'zod';
import { check, checkFormat, parseJson } from '../../base/json';

export const MANIFEST_FILE = 'report.json';
export const REPORT_FORMAT = 'regscope-report';
export const REPORT_VERSION = 1;
const MOST_FILES = 64;

const manifestSchema = z.object({
  format: z.literal(REPORT_FORMAT),
  version: z.literal(REPORT_VERSION),
  takenAt: z.string(),
  kernel: z.string(),
  board: z.string().optional(),
  files: z.array(z.string().regex(/^[\w.-]{1,64}$/, 'expected a plain file name')).max(MOST_FILES),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function parseManifest(text: string): Manifest {
  const data = parseJson(text);
  checkFormat(data, REPORT_FORMAT, REPORT_VERSION);
  return check(manifestSchema, data, () => MANIFEST_FILE);
}
