import './compare.css';
import { ArrowLeftRight } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { hasTrace, programsOf } from '@shared/analysis/compare/parties';
import { summarise } from '@shared/analysis/compare/report';
import { countingValues, groupByValue } from '@shared/analysis/compare/value-rows';
import { CommandButton } from '../../platform/CommandButton';
import { useCommandStates } from '../../platform/run-command';
import { useSourceInputs } from '../../state/current-source';
import { useHost } from '../../state/host';
import { offerOpenedFilesTo, useFiles } from '../../state/open-files';
import { FailureNote } from '../../ui/FailureNote';
import { formatTime } from '../../ui/format';
import { DiffTable } from './DiffTable';
import { ApplyButton, OutOfDate, SettingDifferences, type OnApply } from './OutcomeNotes';
import { ProgramDiff } from './ProgramDiff';
import { mapOfComparison } from './sides';
import {
  chooseOperands,
  fillEmptySide,
  listOperands,
  toggleNoise,
  useCompare,
  type Outcome,
} from './store';

function OperandChoice({ side }: { side: 'a' | 'b' }): ReactNode {
  const chosen = useCompare((state) => state[side]);
  useFiles((state) => state.files);
  useHost((state) => state.inventory);
  return (
    <label>
      {side.toUpperCase()}
      <select
        aria-label={`Side ${side.toUpperCase()}`}
        value={chosen}
        onChange={({ target }) => chooseOperands({ [side]: target.value })}
      >
        <option value="">Choose…</option>
        {listOperands().map(({ id, label }) => (
          <option key={id} value={id}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

function Results({ outcome, onApply }: { outcome: Outcome; onApply: OnApply }): ReactNode {
  const { comparisons, unpaired, takenAt, noise } = outcome;
  const shown = useCompare((state) => state.shown);
  const [withUnknown, setWithUnknown] = useState(true);
  const comparison = comparisons[shown]!;
  const { counts } = comparison.diff;
  const [byWrite, setByWrite] = useState(() => hasTrace(comparison));
  const isByWrite = byWrite && programsOf(comparison) !== undefined;
  useSourceInputs();
  const map = mapOfComparison(comparison);
  const values = useMemo(() => groupByValue(comparison.diff, map), [comparison, map]);
  const listed = useMemo(
    () => values.filter(({ parts }) => withUnknown || parts[0].kind === 'different'),
    [values, withUnknown],
  );
  const failure = [comparison.diff.a, comparison.diff.b]
    .flatMap(({ registers }) => registers.problems)
    .find(({ cure }) => cure);
  return (
    <>
      <div className="compare-summary">
        {comparisons.length > 1 && (
          <select
            aria-label="Chip"
            value={shown}
            onChange={({ target }) => useCompare.setState({ shown: Number(target.value) })}
          >
            {comparisons.map(({ a, diff }, index) => (
              <option key={index} value={index}>
                {a.name}: {diff.counts.different} different
              </option>
            ))}
          </select>
        )}
        <span role="status">
          {isByWrite ? 'Compared' : summarise(countingValues(comparison.diff, values))}{' '}
          <span className="muted">at {formatTime(takenAt)}</span>
        </span>
        {programsOf(comparison) && (
          <label className="check">
            <input type="checkbox" checked={byWrite} onChange={() => setByWrite(!byWrite)} /> Write
            by write
          </label>
        )}
        {counts.unread + counts.missing > 0 && !isByWrite && (
          <label className="check">
            <input
              type="checkbox"
              checked={withUnknown}
              onChange={() => setWithUnknown(!withUnknown)}
            />{' '}
            List those without a value
          </label>
        )}
        {noise && (
          <label className="check">
            <input type="checkbox" checked={noise.isHidden} onChange={() => toggleNoise(outcome)} />{' '}
            Hide noisy bits
          </label>
        )}
        <span className="spacer" />
        <span className="actions">
          {!isByWrite && (
            <CommandButton command="copyMarkdown" className="small">
              Copy as Markdown
            </CommandButton>
          )}
          <CommandButton command="differencesAsCode" className="small">
            As a sequence…
          </CommandButton>
          <ApplyButton comparison={comparison} onApply={onApply} />
          <CommandButton command="findCause" className="small">
            Find the cause…
          </CommandButton>
        </span>
      </div>
      <OutOfDate comparison={comparison} takenAt={takenAt} />
      {unpaired.length > 0 && (
        <p className="caution">
          Not compared, since the other side has no such chip: {unpaired.join(', ')}.
        </p>
      )}
      {failure && counts.same + counts.different === 0 && <FailureNote failure={failure} />}
      <SettingDifferences of="Controls" differences={comparison.controls} />
      {isByWrite ? (
        <ProgramDiff key={shown} comparison={comparison} map={map} />
      ) : listed.length > 0 ? (
        <DiffTable key={shown} comparison={comparison} map={map} values={listed} />
      ) : (
        <p className="hint">No values differ.</p>
      )}
    </>
  );
}

export function CompareView({ onApply }: { onApply: OnApply }): ReactNode {
  const { a, b, outcome } = useCompare();
  const hasSearch = useCommandStates(({ showBisect }) => showBisect?.obstacle === undefined);
  useEffect(() => offerOpenedFilesTo(fillEmptySide), []);
  return (
    <section className="registers compare" aria-label="Comparison">
      <header className="pane-header">
        <OperandChoice side="a" />
        <button
          className="plain"
          aria-label="Swap the sides"
          onClick={() => chooseOperands({ a: b, b: a })}
        >
          <ArrowLeftRight />
        </button>
        <OperandChoice side="b" />
        <CommandButton command="runComparison" className="primary">
          Compare now
        </CommandButton>
        <CommandButton command="findNoise">Find noisy registers</CommandButton>
        {hasSearch && <CommandButton command="showBisect">Back to the search</CommandButton>}
      </header>
      {outcome?.ok && (
        <SettingDifferences of="Pipeline" differences={outcome.value.pipeline?.differences} />
      )}
      {outcome?.ok &&
        outcome.value.pipeline?.closedNodes.map((node) => (
          <p key={node} className="caution">
            {node} was left closed, so its format is not compared.
          </p>
        ))}
      {outcome?.ok && outcome.value.comparisons.length > 0 && (
        <Results key={outcome.value.takenAt} outcome={outcome.value} onApply={onApply} />
      )}
      {outcome?.ok === false && <FailureNote failure={outcome.failure} />}
      {!outcome && (
        <p className="hint">
          Choose two sides, then Compare now. Each can be a live chip, or a file that you have
          opened or pasted. Against a file, a chip is read only at the file's addresses.{' '}
          <CommandButton command="openFile" className="small">
            Open a file…
          </CommandButton>
        </p>
      )}
    </section>
  );
}
