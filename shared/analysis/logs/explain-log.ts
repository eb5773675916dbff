import { grouped } from '../../base/text';
import { cleanPastedText } from '../../formats/text/pasted-text';
import type { LogFinding } from '../../model/receivers/receiver-report';
import { Findings } from './findings';
import { explainProbeLines } from './probe-lines';
import { explainReceiverLines } from './receiver-lines';
import { explainScans } from './scan-lines';

/** The kernel cuts a message at 1,024 bytes, so the rest of a longer line is not its text. */
const LONGEST_LINE = 1200;
// eslint-disable-next-line no-control-regex -- dmesg colours its output
const COLOUR = /\x1b\[[\d;]*m/g;
/** White space, and a tab as /dev/kmsg and rsyslog escape it. */
const SPACE = /(?:\s|\\x09|#011)+/g;

/** Brings a line into the form that the decoders' patterns expect. */
export function plainLine(line: string): string {
  return line.slice(0, LONGEST_LINE).replace(COLOUR, '').replace(SPACE, ' ').trim();
}

/**
 * Explains what a kernel log, a trace, a receiver's debugfs file or i2cdetect's grid shows about a
 * camera. The text may hold several of them. Returns nothing if no line is known.
 */
export function explainLog(text: string): LogFinding[] {
  const lines = cleanPastedText(text).split('\n').map(plainLine);
  const findings = new Findings((line) => `line ${grouped(line)}`);
  for (const explain of [explainProbeLines, explainScans, explainReceiverLines])
    explain(lines, findings);
  return findings.list();
}
