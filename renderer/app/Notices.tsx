import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { cancelJob, useJobs } from '../platform/jobs';
import { dismiss, useNotices } from '../platform/notices';

const ICONS = { info: Info, warning: TriangleAlert, failure: CircleAlert };

export function Notices(): ReactNode {
  const { notices } = useNotices();
  const { jobs } = useJobs();
  return (
    <div className="notices" aria-live="polite">
      {jobs
        .filter((job) => job.total > 0)
        .map(({ name, title, done, total }) => (
          <div className="notice job" key={name}>
            <div>
              {title}: {Math.floor((100 * done) / total)}%
              <progress aria-label={title} value={done} max={total} />
            </div>
            <button onClick={() => cancelJob(name)}>Cancel</button>
          </div>
        ))}
      {notices.map((notice) => {
        const Icon = ICONS[notice.tone];
        const role = notice.tone === 'failure' ? 'alert' : 'status';
        return (
          <div className={`notice ${notice.tone}`} role={role} key={notice.text}>
            <Icon />
            <div>{notice.text}</div>
            <button className="plain" aria-label="Dismiss" onClick={() => dismiss(notice)}>
              <X />
            </button>
          </div>
        );
      })}
    </div>
  );
}
