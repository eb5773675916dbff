import type { ReactNode } from 'react';
import { REPORT_PARTS, SUMMARY_FILE, textOfFile } from '@shared/model/report';
import { call } from '../../platform/ipc';
import { perform } from '../../platform/notices';
import { copyText } from '../../platform/output';
import { useFiles } from '../../state/open-files';
import { ReportFiles } from './ReportFiles';

/** The texts and the frame of an opened report. Its chips and its pipeline are in the tree. */
export function ReportView({ path }: { path: string }): ReactNode {
  const file = useFiles(({ files }) => files.find((each) => each.path === path));
  if (!file?.report) return null;
  const { name, report } = file;
  const has = (wanted: string): boolean => report.some((each) => each.name === wanted);
  const openTrace = (): Promise<void> =>
    call('openText', { name: 'Trace', text: textOfFile(report, REPORT_PARTS.trace.file)! });
  return (
    <section className="registers" aria-label="Report">
      <header className="pane-header">
        <h1>Report</h1>
        <span className="muted subtitle">{name}</span>
        <span className="spacer" />
        {has(REPORT_PARTS.trace.file) && (
          <button className="small" onClick={() => perform(openTrace)}>
            Open its trace
          </button>
        )}
        {has(SUMMARY_FILE) && (
          <button
            className="small"
            onClick={() =>
              perform(() => copyText(textOfFile(report, SUMMARY_FILE)!, 'the summary'))
            }
          >
            Copy the summary
          </button>
        )}
      </header>
      <div className="report-view" data-stage>
        <ReportFiles files={report} />
      </div>
    </section>
  );
}
