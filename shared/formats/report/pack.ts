// Turns what was gathered into the files of a report, and those into a zip.
import { strToU8, zipSync } from 'fflate';
import { refusal } from '../../base/failure';
import { MAX_FILE_BYTES, MAX_UNPACKED_BYTES } from '../../base/limits';
import {
  REPORT_PART_IDS,
  REPORT_PARTS,
  SUMMARY_FILE,
  type GatheredReport,
  type ReportFile,
  type ReportPart,
} from '../../model/report';
import type { Snapshot } from '../../model/snapshot';
import { formatSnapshot } from '../snapshot/write';
import { MANIFEST_FILE, REPORT_FORMAT, REPORT_VERSION, type Manifest } from './manifest';
import { withoutNames } from './privacy';
import { summaryOf } from './summary';

export interface ReportChoice {
  leftOut: readonly ReportPart[];
  /** Keeps the names of hosts and users. */
  withNames?: boolean;
}

function snapshotWith(snapshot: Snapshot, parts: ReportPart[]): Snapshot {
  const chips = parts.includes('controls')
    ? snapshot.chips
    : snapshot.chips.map((chip) => ({ ...chip, controls: undefined }));
  return {
    ...snapshot,
    chips,
    pipeline: parts.includes('pipeline') ? snapshot.pipeline : undefined,
  };
}

/** Returns a report's files, exactly as they will be saved. The summary is the first. */
export function filesOfReport(
  report: GatheredReport,
  { leftOut, withNames = false }: ReportChoice,
): ReportFile[] {
  const { takenAt, kernel, board, hostName, sections, snapshot } = report;
  const parts = REPORT_PART_IDS.filter((part) => !leftOut.includes(part));
  function fileOf(name: string, content: string | Uint8Array | undefined): ReportFile | [] {
    if (typeof content !== 'string') return content ? { name, bytes: content } : [];
    const text = withNames ? content : withoutNames(content, hostName);
    return { name, bytes: strToU8(text.endsWith('\n') ? text : `${text}\n`) };
  }
  const contentOf = (part: ReportPart): string | Uint8Array | undefined =>
    part === 'registers'
      ? snapshot && formatSnapshot(snapshotWith(snapshot, parts))
      : sections[part]?.content;
  const files = [
    fileOf(SUMMARY_FILE, summaryOf(report, parts, withNames)),
    ...parts.map((part) => fileOf(REPORT_PARTS[part].file, contentOf(part))),
  ].flat();
  const manifest: Manifest = {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    takenAt,
    kernel,
    board,
    files: files.map(({ name }) => name),
  };
  return [...files, fileOf(MANIFEST_FILE, JSON.stringify(manifest, undefined, 2))].flat();
}

export function packReport(files: readonly ReportFile[]): Uint8Array {
  const sizes = files.map(({ bytes }) => bytes.length);
  const largest = files[sizes.indexOf(Math.max(...sizes))]!;
  const fits =
    largest.bytes.length <= MAX_FILE_BYTES &&
    sizes.reduce((sum, size) => sum + size) <= MAX_UNPACKED_BYTES;
  const zip = fits && zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));
  if (zip && zip.length <= MAX_FILE_BYTES) return zip;
  throw refusal('The report would be too large to open again', `Leave out ${largest.name}.`);
}
