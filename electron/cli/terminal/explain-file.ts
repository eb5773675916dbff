import { explainLog } from '@shared/analysis/logs/explain-log';
import { findingsAsText } from '@shared/analysis/logs/findings';
import { refusal } from '@shared/base/failure';
import { inputName, readInput } from '../../files/read-file';
import { EXIT, print, printJson } from '../terminal/output';

/** Prints what a saved kernel log or i2cdetect grid shows. It needs no hardware. */
export async function explainFile(file: string, json: boolean | undefined): Promise<number> {
  const { findings } = await readInput(file, (text) => ({
    findings: explainLog(text),
    ignored: [],
  }));
  if (findings.length === 0)
    throw refusal(
      `No line of ${inputName(file)} is a known sign of trouble with a camera`,
      "That does not prove that there is none. Regscope knows failed probes on I2C, i2cdetect's grid, and the errors of some CSI-2 receivers.",
    );
  if (json) printJson({ findings });
  else print(findingsAsText(findings));
  return EXIT.ok;
}
