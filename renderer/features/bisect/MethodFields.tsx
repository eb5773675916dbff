import type { ReactNode } from 'react';
import { Choice } from '../../ui/Choice';
import { chipsForTrials } from './planning';
import { needsFrames } from './running';
import { changeMethod, saveLog, useBisect, type Method, type Search } from './store';

const JUDGES: [Method['judge'], string][] = [
  ['frames', 'Frames arrive'],
  ['user', 'I say so'],
  ['fps', 'The frame rate is in a range'],
  ['mean', "The picture's mean is in a range"],
  ['register', 'A register has a value'],
  ['command', 'A command succeeds'],
];

const TEXTS: Partial<Record<Method['judge'], { label: string; example: string }>> = {
  fps: { label: 'Frames a second', example: '29-31' },
  mean: { label: 'Mean of the marked region, or of all', example: '100-300' },
  register: { label: 'Condition', example: 'STATUS.LOCK=1' },
  command: { label: 'Shell command on this computer', example: 'ssh board ./check.sh' },
};

const STREAMS: [Method['stream'], string][] = [
  ['running', 'Writes into the running stream'],
  ['restarted', 'Restarts the stream, then writes'],
  ['none', 'Writes, and starts no stream'],
];

function chooseJudge(method: Method, judge: Method['judge']): void {
  const lacksFrames = method.stream === 'none' && needsFrames({ ...method, judge });
  changeMethod({ judge, stream: lacksFrames ? 'running' : method.stream });
}

/** The choices of how trials are made and judged. */
export function MethodFields({ search: { chip, log } }: { search: Search }): ReactNode {
  const method = useBisect((state) => state.method);
  const { judge, texts, stream, settlingFrames, judgeChip = chip } = method;
  const text = TEXTS[judge];
  return (
    <>
      <div className="form-row">
        <Choice
          label="A trial is good if"
          value={judge}
          options={JUDGES}
          onChange={({ target }) => chooseJudge(method, target.value as Method['judge'])}
        />
        {text && (
          <label className="wide">
            {text.label}
            <input
              className="mono"
              maxLength={1024}
              placeholder={text.example}
              value={texts[judge] ?? ''}
              onChange={({ target }) =>
                changeMethod({ texts: { ...texts, [judge]: target.value } })
              }
            />
          </label>
        )}
        {judge === 'register' && (
          <Choice
            label="Of the chip"
            value={judgeChip}
            options={chipsForTrials().map(({ key, name }) => [key, name])}
            onChange={({ target }) =>
              changeMethod({ judgeChip: target.value === chip ? undefined : target.value })
            }
          />
        )}

        <Choice
          label="Each trial"
          value={stream}
          options={STREAMS.filter(([each]) => each !== 'none' || !needsFrames(method))}
          onChange={({ target }) => changeMethod({ stream: target.value as Method['stream'] })}
        />
        <label>
          Frames to settle
          <input
            className="mono"
            size={4}
            maxLength={8}
            value={settlingFrames}
            onChange={({ target }) => changeMethod({ settlingFrames: target.value })}
          />
        </label>
      </div>
      <label className="check">
        <input
          type="checkbox"
          checked={log.repeats}
          disabled={log.repeats && log.trials.length > 0}
          onChange={() => saveLog({ ...log, repeats: !log.repeats })}
        />
        The fault comes and goes, so repeat each trial
      </label>
    </>
  );
}
