import './doctor.css';
import type { ReactNode } from 'react';
import { findingsAsText } from '@shared/analysis/logs/findings';
import { perform } from '../../platform/notices';
import { copyText } from '../../platform/output';
import { FindingSection } from '../../state/FindingSection';
import { receiveFile } from '../../state/open-files';
import { Dialog } from '../../ui/Dialog';

import { closeLog, useLogs } from './logs';

/** Shows what an opened or pasted kernel log says about a camera. */
export function LogDialog(): ReactNode {
  const log = useLogs(({ logs }) => logs[0]);
  if (!log) return null;
  const { name, findings, asValues } = log;
  function copy(): Promise<void> {
    closeLog();
    return copyText(findingsAsText(findings), 'the findings');
  }
  function readAsValues(): void {
    closeLog();
    receiveFile(asValues!);
  }
  return (
    <Dialog key={name} title={`What ${name} shows`} className="wide" onClose={closeLog}>
      <div className="form">
        <div className="log-findings" tabIndex={0}>
          {findings.map((finding) => (
            <FindingSection key={finding.name} finding={finding} />
          ))}
        </div>
        <div className="actions">
          <button className="primary" onClick={() => perform(copy)}>
            Copy and close
          </button>
          {asValues && <button onClick={readAsValues}>Read its register writes…</button>}
        </div>
      </div>
    </Dialog>
  );
}
