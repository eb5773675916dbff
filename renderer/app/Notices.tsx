import './notices.css';
import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { FixButton } from '../features/host/FixButton';
import { cancelJob, useJobs } from '../platform/jobs';
import { dismissNotices, perform, useNotices, type Notice } from '../platform/notices';
import type { Source } from '../state/source';

const ICONS = { info: Info, warning: TriangleAlert, failure: CircleAlert };

function NoticeCard({ notice, source }: { notice: Notice; source?: Source }): ReactNode {
  const { text, tone, action, failure } = notice;
  const Icon = ICONS[tone];
  const dismiss = (): void => dismissNotices((other) => other === notice);
  return (
    <div className={`notice ${tone}`} role={tone === 'failure' ? 'alert' : 'status'}>
      <Icon />
      <p>{text}</p>
      <div className="actions" onClick={dismiss}>
        {action && <button onClick={() => perform(action.run)}>{action.label}</button>}
        {failure && <FixButton failure={failure} chip={source?.chip} />}
      </div>
      <button className="plain small" aria-label="Dismiss" onClick={dismiss}>
        <X />
      </button>
    </div>
  );
}

/**
 * Shows progress bars for long operations, and messages to the user. They take rows from the bottom
 * of the main area, so they neither cover nor move a register.
 */
export function Notices({ source }: { source?: Source }): ReactNode {
  const { notices } = useNotices();
  const running = useJobs((state) => state.jobs).filter((job) => job.total > 0);
  return (
    <div className="notices" aria-live="polite">
      {running.map(({ name, title, done, total }) => (
        <div className="notice job" key={name}>
          {title}: {Math.floor((100 * done) / total)}%
          <progress aria-label={title} value={done} max={total} />
          <button onClick={() => cancelJob(name)}>Cancel</button>
        </div>
      ))}
      {notices.map((notice) => (
        <NoticeCard key={notice.text} notice={notice} source={source} />
      ))}
    </div>
  );
}
