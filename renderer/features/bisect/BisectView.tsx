import './bisect.css';
import { X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { describePlan } from '@shared/analysis/bisect/report';
import { standbyFor } from '@shared/analysis/bisect/trial-steps';
import type { Failure } from '@shared/base/failure';
import type { Measuring } from '@shared/model/picture/frame';
import type { Chip } from '@shared/model/chip';
import { perform } from '../../platform/notices';
import { addressBytesOf } from '../../state/address-text';
import { chipSource, useSourceInputs } from '../../state/current-source';
import { goToPlace } from '../../state/navigation';
import { checkWritesOn } from '../../state/write-log';
import { FailureNote } from '../../ui/FailureNote';
import { Finding, type OnKeep } from './Finding';
import { MethodFields } from './MethodFields';
import { plan } from './planning';
import { PlanLists, SetupFields, Warnings } from './PlanParts';
import { goOn, takeBack } from './running';
import { outcomeOf, sourceOf, useBisect, type Search } from './store';
import { TrialList, TrialUnderWay } from './Trials';

interface BisectViewProps {
  /** Returns the region and the format overrides that the picture's pane measures with. */
  measuring: () => Measuring;
  onKeep: OnKeep;
  /** Returns a button that fixes a failure of the chip, if there is one. */
  fixOf: (failure: Failure, chip?: Chip) => ReactNode;
}

function StartBar({
  search,
  hasEnded,
  measuring,
}: { search: Search; hasEnded: boolean } & Pick<BisectViewProps, 'measuring'>): ReactNode {
  const { stream } = useBisect((state) => state.method);
  const { log } = search;
  const source = sourceOf(search);
  const standby = stream === 'restarted' && source && standbyFor(source.chip, source.map, log);
  const label = hasEnded ? 'Search again' : log.trials.length > 0 ? 'Go on' : 'Start the search';
  async function start(): Promise<void> {
    if (!checkWritesOn()) return;
    if (hasEnded) takeBack(0);
    await goOn(measuring());
  }
  return (
    <>
      <MethodFields search={search} />
      <p>
        {describePlan(log)} {standby && `The writes are made in standby, through ${standby.label}.`}
      </p>
      <div className="actions">
        <button className="primary" onClick={() => perform(start)}>
          {label}
        </button>
      </div>
    </>
  );
}

function SearchBody({
  search,
  measuring,
  onKeep,
}: { search: Search } & BisectViewProps): ReactNode {
  const { isRunning } = useBisect();
  const { log } = search;
  const source = sourceOf(search);
  const addressBytes = source && addressBytesOf(source);
  const outcome = useMemo(() => outcomeOf(search), [search]);
  const mayStart = !isRunning && log.candidates.length > 0 && outcome?.kind !== 'found';
  return (
    <>
      {isRunning && <TrialUnderWay log={log} addressBytes={addressBytes} />}
      {!isRunning && outcome && (
        <Finding log={log} outcome={outcome} source={source} onKeep={onKeep} />
      )}
      {mayStart && <Warnings plan={log} />}
      {mayStart && (
        <StartBar search={search} hasEnded={outcome !== undefined} measuring={measuring} />
      )}
      <PlanLists
        plan={log}
        addressBytes={addressBytes}
        isFolded={isRunning || log.trials.length > 0}
      />
      <TrialList log={log} addressBytes={addressBytes} />
    </>
  );
}

/** The view of a search for a cause: first its plan, then its trials, and last its result. */
export function BisectView(props: BisectViewProps): ReactNode {
  const { setup, search, isPlanning, isRunning, failure } = useBisect();
  useSourceInputs();
  const hasBegun = isRunning || !!search?.log.trials.length;
  const chip = chipSource(search?.chip ?? setup?.chip ?? '')?.chip;
  return (
    <section className="registers bisect" aria-label="Find the cause">
      <header className="pane-header">
        <h1>Find the cause</h1>
        <span className="subtitle muted">
          {hasBegun && `Good: ${search!.log.sides.good} · Bad: ${search!.log.sides.bad}`}
        </span>
        <span className="spacer" />
        <button
          className="plain"
          aria-label="Back to the comparison"
          title="Back to the comparison"
          onClick={() => goToPlace({ kind: 'compare' })}
        >
          <X />
        </button>
      </header>
      {failure && (
        <FailureNote failure={failure}>
          {props.fixOf(failure, chip)}
          {setup && !search && <button onClick={() => perform(() => plan())}>Read again</button>}
        </FailureNote>
      )}
      <div className="scrolling" tabIndex={0}>
        <div className="form">
          {setup && !hasBegun && <SetupFields setup={setup} />}
          {isPlanning && (
            <p role="status">Reading the chip, and looking for values that change by themselves…</p>
          )}
          {search && <SearchBody search={search} {...props} />}
          {!setup && !search && (
            <p>Compare a good state with a bad one, and choose Find the cause there.</p>
          )}
        </div>
      </div>
    </section>
  );
}
