// The trial under way, and the list of those that were made.
import { Check, CircleHelp, Undo2, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Stage } from '@shared/analysis/bisect/repeats';
import { describeSeen, describeTrial, VERDICT_WORDS } from '@shared/analysis/bisect/report';
import type { BisectLog, Verdict } from '@shared/model/bisect';
import { isEditingText } from '../../ui/focus';
import { answer, pause, takeBack } from './running';
import { useBisect } from './store';

interface TrialsProps {
  log: BisectLog;
  addressBytes?: number;
}

const STAGES: Record<Stage, string> = {
  ends: 'Proving both ends',
  values: 'Narrowing to registers',
  bits: 'Narrowing to bits',
  proof: 'Checking earlier verdicts',
};

const ANSWERS: { verdict: Verdict | 'back'; label: string; key: string }[] = [
  { verdict: 'good', label: 'Good', key: 'G' },
  { verdict: 'bad', label: 'Bad', key: 'B' },
  { verdict: 'skip', label: 'Cannot tell', key: 'C' },
  { verdict: 'back', label: 'Undo my last answer', key: 'U' },
];

const ICONS = { good: Check, bad: X, skip: CircleHelp };
const PAGE = 200;

/** A held key is ignored, since it would answer for trials that the user has not seen. */
function answerByKey(event: KeyboardEvent): void {
  const isPlain = !event.ctrlKey && !event.altKey && !event.metaKey && !event.repeat;
  if (!isPlain || isEditingText() || document.querySelector('dialog[open]')) return;
  const chosen = ANSWERS.find(({ key }) => key === event.key.toUpperCase());
  if (chosen) answer(chosen.verdict);
}

function Answers({ hasTrials }: { hasTrials: boolean }): ReactNode {
  const asksUser = useBisect((state) => state.asksUser);
  useEffect(() => {
    window.addEventListener('keydown', answerByKey);
    return () => window.removeEventListener('keydown', answerByKey);
  }, []);
  return ANSWERS.map(({ verdict, label, key }) => (
    <button
      key={key}
      aria-label={label}
      aria-keyshortcuts={key}
      disabled={!asksUser || (verdict === 'back' && !hasTrials)}
      onClick={() => answer(verdict)}
    >
      {label} <kbd>{key}</kbd>
    </button>
  ));
}

export function TrialUnderWay({ log, addressBytes }: TrialsProps): ReactNode {
  const question = useBisect((state) => state.question);
  const isUserJudge = useBisect(({ method }) => method.judge === 'user');
  return (
    <section className="bisect-card" aria-label="Trial under way">
      <div role="status">
        <h2>
          {question
            ? `Trial ${log.trials.length + 1}: ${describeTrial(log, question.fixed, addressBytes)}`
            : 'Starting'}
        </h2>
        <p className="muted">{STAGES[question?.stage ?? 'ends']}</p>
      </div>
      <div className="actions">
        {isUserJudge && <Answers hasTrials={log.trials.length > 0} />}
        <button onClick={pause}>Pause</button>
      </div>
    </section>
  );
}

/** Lists the trials, the newest first. */
export function TrialList({ log, addressBytes }: TrialsProps): ReactNode {
  const isRunning = useBisect((state) => state.isRunning);
  const [shown, setShown] = useState(PAGE);
  const rows = [...log.trials.entries()].reverse().slice(0, shown);
  if (rows.length === 0) return null;
  return (
    <div>
      <table className="table trials" aria-label="Trials">
        <thead>
          <tr>
            <th>Trial</th>
            <th>Tried</th>
            <th>Verdict</th>
            <th>
              <span className="visually-hidden">Take back</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([index, trial]) => {
            const { fixed, verdict } = trial;
            const seen = describeSeen(trial);
            const Icon = ICONS[verdict];
            return (
              <tr key={index}>
                <td>{index + 1}</td>
                <td>{describeTrial(log, fixed, addressBytes)}</td>
                <td data-verdict={verdict}>
                  <Icon /> {VERDICT_WORDS[verdict]}{' '}
                  <span className="muted">{seen && `· ${seen}`}</span>
                </td>
                <td>
                  <button
                    className="small plain"
                    aria-label={`Take back trial ${index + 1}`}
                    title="Take back this trial and the later ones"
                    disabled={isRunning}
                    onClick={() => takeBack(index)}
                  >
                    <Undo2 />
                  </button>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {log.trials.length > shown && (
        <button className="plain" onClick={() => setShown(shown + PAGE)}>
          Show earlier trials
        </button>
      )}
    </div>
  );
}
