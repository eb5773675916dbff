import { diagnose, type Diagnosis } from '@shared/doctor';
import { describeFailure } from '@shared/failure';
import { printable } from '@shared/text';
import { EXIT, formatTable, print, printJson } from '../output';
import type { Session } from '../session';

function formatDiagnosis({ name, summary, checks }: Diagnosis): string {
  const rows = checks.map(({ subject, finding, failure }) => [
    failure ? '  no' : '  ok',
    subject,
    failure ? describeFailure(failure) : (finding ?? ''),
  ]);
  return `${printable(name)}: ${summary}\n${formatTable(rows)}`;
}

export function doctor({ inventory, options }: Session): number {
  const diagnoses = diagnose(inventory);
  if (options.json) {
    const findings = diagnoses.map(({ name, works, summary, checks }) => ({
      name,
      works,
      summary,
      checks: checks.map(({ subject, finding, failure }) => ({
        subject,
        ok: !failure,
        finding,
        cause: failure?.cause,
        errno: failure?.errno,
        cure: failure?.cure,
      })),
    }));
    printJson({ kernel: inventory.kernel, findings });
  } else {
    print([`Linux ${printable(inventory.kernel)}`, ...diagnoses.map(formatDiagnosis)].join('\n\n'));
  }
  return EXIT.ok;
}
