import { explainLog } from '@shared/analysis/logs/explain-log';
import { findingsAsText } from '@shared/analysis/logs/findings';
import { refusal } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import type { LogFinding } from '@shared/model/receivers/receiver-report';
import { REPORT_PARTS, SUMMARY_FILE, textOfFile, type ReportFile } from '@shared/model/report';
import { inputName, readInput } from '../../files/read-file';
import { EXIT, print, printJson } from '../terminal/output';

function explain(
  text: string,
  report?: ReportFile[],
): { summary?: string; findings: LogFinding[] } {
  if (!report) return { findings: explainLog(text) };
  const log = textOfFile(report, REPORT_PARTS.log.file);
  return { summary: textOfFile(report, SUMMARY_FILE) ?? '', findings: log ? explainLog(log) : [] };
}

/** Prints what a saved kernel log, i2cdetect grid or report shows. It needs no hardware. */
export async function explainFile(file: string, json: boolean | undefined): Promise<number> {
  const { summary, findings } = await readInput(file, (text, _beside, report) => ({
    ...explain(text, report),
    ignored: [],
  }));
  if (findings.length === 0 && summary === undefined)
    throw refusal(
      `No line of ${inputName(file)} is a known sign of trouble with a camera`,
      "That does not prove that there is none. Regscope knows failed probes on I2C, i2cdetect's grid, and the errors of some CSI-2 receivers.",
    );
  if (json) printJson({ summary, findings });
  else
    print(
      [summary?.trimEnd().split(/\r?\n/).map(printable).join('\n'), findingsAsText(findings)]
        .filter(Boolean)
        .join('\n\n'),
    );
  return EXIT.ok;
}
