import './driver-check.css';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { driverCheckAsText } from '@shared/analysis/driver-check/as-text';
import { attemptAsync, CANCELLED, type Failure } from '@shared/base/failure';
import type { Chip } from '@shared/model/chip';
import { describeCheckEffects } from '@shared/model/driver-check';
import { cancelJob, runJob, useJobs } from '../../platform/jobs';
import { perform } from '../../platform/notices';
import { copyText } from '../../platform/output';
import { closeDialog } from '../../state/navigation';
import { isStreamOn, useStream } from '../../state/stream';
import { allowWrites, useWrites } from '../../state/write-log';
import { Dialog } from '../../ui/Dialog';
import { FailureNote } from '../../ui/FailureNote';
import { checkDriver, useDriverChecks } from './store';
import { Verdicts } from './Verdicts';

interface Props {
  chip: Chip;
  fixOf: (failure: Failure) => ReactNode;
}

function Progress({ job }: { job: string }): ReactNode {
  const running = useJobs(({ jobs }) => jobs.find(({ name }) => name === job));
  return <progress aria-label="Checking" value={running?.done} max={running?.total} />;
}

export function DriverCheckDialog({ chip, fixOf }: Props): ReactNode {
  const check = useDriverChecks(({ checks }) => checks[chip.key]);
  const mayWrite = useWrites(({ allowed }) => allowed);
  const isPictureOn = useStream(isStreamOn);
  const [streams, setStreams] = useState(false);
  const [job, setJob] = useState<string>();
  const [failure, setFailure] = useState<Failure>();
  const running = useRef<string>(undefined);
  useEffect(
    () => () => {
      if (running.current !== undefined) cancelJob(running.current);
    },
    [],
  );

  async function start(name: string): Promise<void> {
    setJob((running.current = name));
    setFailure(undefined);
    const done = await attemptAsync(() => checkDriver(name, chip, streams));
    setJob((running.current = undefined));
    if (!done.ok && done.failure.errno !== CANCELLED.errno) setFailure(done.failure);
  }

  function act(): void {
    if (job !== undefined) cancelJob(job);
    else perform(() => (mayWrite ? runJob('Checking', start) : allowWrites(true)));
  }

  let label = isPictureOn ? 'Stop the picture and check' : 'Check';
  if (!mayWrite) label = 'Switch writes on';
  if (job !== undefined) label = 'Cancel';
  return (
    <Dialog title={`Check the driver of ${chip.name}`} className="wide" onClose={closeDialog}>
      <div className="form driver-check">
        <p>{describeCheckEffects(chip.name, streams)}</p>
        {failure && <FailureNote failure={failure}>{fixOf(failure)}</FailureNote>}
        {check && !failure && job === undefined && <Verdicts check={check} />}
        {job !== undefined && <Progress job={job} />}
        <div className="actions">
          <button className="primary" onClick={act}>
            {label}
          </button>
          {check && job === undefined && (
            <button onClick={() => perform(() => copyText(driverCheckAsText(check), 'the result'))}>
              Copy as text
            </button>
          )}
          <label className="check">
            <input
              type="checkbox"
              checked={streams}
              disabled={job !== undefined}
              onChange={({ target }) => setStreams(target.checked)}
            />
            With a stream. Point the camera at something steady and coloured
          </label>
        </div>
      </div>
    </Dialog>
  );
}
