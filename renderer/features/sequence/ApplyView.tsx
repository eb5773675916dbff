import './sequence.css';
import { TriangleAlert, X } from 'lucide-react';
import { useLayoutEffect, type ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import { count } from '@shared/base/text';
import type { Chip } from '@shared/model/chip';
import { powerProblem } from '@shared/model/power';
import { mapOfFile } from '../../state/maps';
import { goToPlace } from '../../state/navigation';
import { assignChip } from '../../state/open-files';
import type { LiveSource, Source } from '../../state/source';
import { Choice } from '../../ui/Choice';
import { FailureNote } from '../../ui/FailureNote';
import { IgnoredLines } from '../../ui/IgnoredLines';
import { PlanBar, RunBar } from './ApplyControls';
import { ApplySteps } from './ApplySteps';
import { lookAtChip } from './parked-runs';
import {
  changeRun,
  followMap,
  isRunOf,
  planRun,
  targetOf,
  useRun,
  writableChips,
  type Run,
} from './run';

interface ApplyViewProps {
  source: Source;
  /** The button that cures a failure of the chip, if there is one. */
  fixOf: (failure: Failure, chip: Chip) => ReactNode;
}

function Warnings({ run }: { run: Run }): ReactNode {
  const { warnings } = run.plan;
  if (warnings.length === 0) return null;
  return (
    <div className="caution">
      <TriangleAlert />
      <p className="spacer">{warnings.join('. ')}.</p>
      <label className="check">
        <input
          type="checkbox"
          checked={run.meant}
          onChange={() => changeRun({ meant: !run.meant })}
        />
        Apply it all the same
      </label>
    </div>
  );
}

function Body({ source, target, fixOf }: ApplyViewProps & { target: LiveSource }): ReactNode {
  const { run, busy } = useRun();
  const isPlanned = isRunOf(run, source, target);
  useLayoutEffect(() => {
    if (!isPlanned) useRun.setState({ run: planRun(source, target) });
    else if (run.target.map !== target.map && !busy) followMap(run, target);
  }, [isPlanned, run, busy, source, target]);
  if (!isPlanned) return null;
  if (run.refusal) return <FailureNote failure={run.refusal} />;
  const { chip } = target;
  const unpowered = powerProblem(chip.power)?.failure;
  const ignored = source.file!.ignored ?? [];
  const map = mapOfFile({ ...source.file!, chip: chip.key }, source.saved!);
  return (
    <>
      {unpowered && <FailureNote failure={unpowered}>{fixOf(unpowered, chip)}</FailureNote>}
      <Warnings run={run} />
      <PlanBar run={run} />
      {ignored.length > 0 && (
        <details className="ignored">
          <summary>{count(ignored.length, 'line')} of the file left out</summary>
          <IgnoredLines ignored={ignored} />
        </details>
      )}
      <ApplySteps run={run} target={{ ...target, map }} />
      <RunBar run={run} />
    </>
  );
}

/** Applies the file to a chip, all at once or step by step. Showing it reads and writes nothing. */
export function ApplyView({ source, fixOf }: ApplyViewProps): ReactNode {
  const target = targetOf(source);
  const busy = useRun((state) => state.busy);
  const chips = writableChips().map(({ key, name }): [string, string] => [key, name]);
  const { name, path } = source.file!;
  return (
    <section className="registers apply" aria-label={`Apply ${name}`}>
      <header className="pane-header">
        <h1 title={name}>Apply {name}</h1>
        <span className="spacer" />
        <Choice
          label="To the chip"
          value={target?.chip.key ?? ''}
          disabled={busy}
          options={target ? chips : [['', 'Choose…'], ...chips]}
          onChange={(event) => assignChip(path, event.target.value)}
        />
        {target && <button onClick={() => lookAtChip(target)}>Show the chip</button>}
        <button
          className="plain"
          aria-label="Back to the file"
          title="Back to the file"
          onClick={() => goToPlace(source.place)}
        >
          <X />
        </button>
      </header>
      {target ? (
        <Body source={source} target={target} fixOf={fixOf} />
      ) : (
        <p className="hint">
          {chips.length > 0
            ? 'Choose the chip above. You will see every step before anything is written.'
            : 'No chip on this host can be written.'}
        </p>
      )}
    </section>
  );
}
