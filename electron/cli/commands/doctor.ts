import { diagnose, diagnoseHost, diagnoseKernel, type Diagnosis } from '@shared/analysis/diagnosis';
import { formatTable } from '@shared/base/plain-text';
import { printable } from '@shared/base/text';
import type { Session } from '../session/session';
import { EXIT, print, printJson } from '../terminal/output';
import type { DefineCommand } from './command';
import { cureText, failureText } from '../terminal/failure-text';

function formatDiagnosis({ name, summary, checks }: Diagnosis): string {
  const rows = checks.map(({ subject, finding, failure }) => [
    failure ? '  no' : '  ok',
    subject,
    failure ? failureText(failure) : (finding ?? ''),
  ]);
  return `${printable(name)}: ${summary}\n${formatTable(rows)}`;
}

async function doctor({ inventory, options, engine }: Session): Promise<number> {
  const state = await engine.call('kernelState', {});
  const diagnoses = [
    // With -d the inventory covers one device, so it cannot show what the whole host lacks.
    ...(options.device === undefined ? diagnoseHost(inventory, state) : []),
    ...diagnose(inventory),
    ...diagnoseKernel(state),
  ];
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
        cure: failure && cureText(failure),
      })),
    }));
    printJson({ kernel: inventory.kernel, findings });
  } else {
    print([`Linux ${printable(inventory.kernel)}`, ...diagnoses.map(formatDiagnosis)].join('\n\n'));
  }
  return EXIT.ok;
}

export const define: DefineCommand = (command, { shared, finish, run }) =>
  command
    .argument(
      '[file]',
      "a saved kernel log, i2cdetect's grid or a report, to explain in place of this host",
    )
    .description('say what works on this host, what does not, and how to fix it')
    .action(async (file: string | undefined) => {
      if (file === undefined) return run(doctor, 'harmless');
      const { explainFile } = await import('../terminal/explain-file');
      finish(await explainFile(file, shared().json));
    });
