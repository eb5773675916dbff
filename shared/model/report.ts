// A report: the whole case of a camera that does not work, in one zip file for a colleague.
import type { Snapshot } from './snapshot';

/** The parts that a user may leave out, in the order of the summary. */
export const REPORT_PARTS = {
  diagnosis: { title: 'Diagnosis', file: 'diagnosis.txt' },
  receiver: { title: 'Receiver', file: 'receiver.txt' },
  pipeline: { title: 'Pipeline', file: 'pipeline.txt' },
  controls: { title: 'Controls', file: 'controls.txt' },
  timing: { title: 'Timing', file: 'timing.txt' },
  check: { title: 'Driver check', file: 'check.txt' },
  registers: { title: 'Registers', file: 'snapshot.json' },
  log: { title: 'Kernel log', file: 'kernel.log' },
  trace: { title: 'Trace', file: 'trace.csv' },
  writes: { title: 'Writes', file: 'writes.txt' },
  frame: { title: 'Last frame', file: 'frame.png' },
} as const;

export type ReportPart = keyof typeof REPORT_PARTS;
export const REPORT_PART_IDS = Object.keys(REPORT_PARTS) as ReportPart[];

export const SUMMARY_FILE = 'summary.txt';

export interface ReportSection {
  /** The part's file. Unset if there was nothing to put in it. */
  content?: string | Uint8Array;
  /** What the summary says of the part, one statement each. */
  gist: string[];
}

/** What was found, before the user's choice of parts is applied. */
export interface GatheredReport {
  takenAt: string;
  kernel: string;
  board?: string;
  isSimulated: boolean;
  /** The host's name, which is kept out of the files unless the user asks for it. */
  hostName?: string;
  sections: Partial<Record<ReportPart, ReportSection>>;
  /** The content of the part `registers`. It also holds the controls and the first pipeline. */
  snapshot?: Snapshot;
}

export interface ReportFile {
  name: string;
  bytes: Uint8Array;
}

/** Joins the sections of several chips or nodes into one, with each text under its heading. */
export function joinSections(sections: [heading: string, section: ReportSection][]): ReportSection {
  const texts = sections.flatMap(([heading, { content }]) =>
    typeof content === 'string' ? `== ${heading}\n\n${content}` : [],
  );
  return {
    content: texts.length > 0 ? texts.join('\n\n') : undefined,
    gist: sections.flatMap(([heading, { gist }]) => gist.map((text) => `${heading}: ${text}`)),
  };
}

export function textOfFile(files: readonly ReportFile[], name: string): string | undefined {
  const file = files.find((each) => each.name === name);
  return file && new TextDecoder().decode(file.bytes);
}
