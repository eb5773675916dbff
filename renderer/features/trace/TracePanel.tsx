import { X } from 'lucide-react';
import { useLayoutEffect, useMemo, type ReactNode } from 'react';
import { probeFacts } from '@shared/analysis/probe-facts';
import type { Failure } from '@shared/base/failure';
import type { TraceEvent } from '@shared/model/trace/event';
import { locationOnChip } from '@shared/model/trace/pages';
import { CommandButton } from '../../platform/CommandButton';
import { perform } from '../../platform/notices';
import { useSourceInputs } from '../../state/current-source';
import { goToRegister } from '../../state/go-to';
import { changeTraceFilter, useTrace } from '../../state/trace';
import { FailureNote } from '../../ui/FailureNote';
import { EventList } from './EventList';
import { liveNaming, tracedSources } from './subjects';
import { useHiddenEvents, useShownEvents } from './use-shown-events';

function goTo({ subject, address }: TraceEvent): (() => void) | undefined {
  const source = tracedSources().get(subject);
  const location = address === undefined ? address : locationOnChip(source?.paging, address);
  return source && location !== undefined
    ? () => perform(() => goToRegister(source, location))
    : undefined;
}

function Dismiss({ label, onClick }: { label: string; onClick: () => void }): ReactNode {
  return (
    <button className="small plain" aria-label={label} title={label} onClick={onClick}>
      <X />
    </button>
  );
}

function Nothing(): ReactNode {
  const { isRunning, end, filter, traced } = useTrace();
  const sources = [...tracedSources().values()];
  const names = sources.filter(({ chip }) => traced.includes(chip.key)).map(({ name }) => name);
  if (filter.history && names.includes(filter.history.chip))
    return <p className="hint">The trace has no write to it{isRunning && ' so far'}.</p>;
  if (end > 0 && !filter.history && (filter.text || filter.show !== 'all'))
    return <p className="hint">No event passes the filter.</p>;
  if (isRunning && !filter.history)
    return (
      <p className="hint">
        Tracing {names.join(', ')}. Start a stream or set a control, and the driver's traffic
        appears here.
      </p>
    );
  return (
    <p className="hint">
      A trace shows what the driver writes and reads, and when the chip gets power. It makes no
      access of its own.{' '}
      <CommandButton command={isRunning ? 'traceChipToo' : 'toggleTrace'} className="small">
        Trace this chip
      </CommandButton>{' '}
      <CommandButton command="traceProbe" className="small">
        Trace a probe…
      </CommandButton>
    </p>
  );
}

export function TracePanel({ fixOf }: { fixOf: (failure: Failure) => ReactNode }): ReactNode {
  const { log, filter, chips, notes, failure, probe } = useTrace();
  const inputs = useSourceInputs();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- liveNaming reads these stores itself
  const namingOf = useMemo(() => liveNaming(), [inputs, chips]);
  const { shown, isWhole } = useShownEvents(log, filter, namingOf);
  const hidden = log.end - log.first - shown.length;
  useLayoutEffect(() => useHiddenEvents.setState({ count: hidden }), [hidden]);
  const { history } = filter;
  return (
    <div className="trace-panel">
      <div className="trace-events">
        {failure && <FailureNote failure={failure}>{fixOf(failure)}</FailureNote>}
        {notes.map((note) => (
          <p className="caution" key={note}>
            {note}
          </p>
        ))}
        {history && (
          <div className="info-bar">
            <span>
              Writes to <code>{history.label}</code> of {history.chip}, with Regscope's own
            </span>
            <Dismiss
              label="Show all registers"
              onClick={() => changeTraceFilter({ history: undefined })}
            />
          </div>
        )}
        {shown.length > 0 || !isWhole ? (
          <EventList shown={shown} follows withChips={chips.length > 1} goTo={goTo} />
        ) : (
          !failure && <Nothing />
        )}
      </div>
      {probe && (
        <section className="probe-facts" aria-label="The probe" tabIndex={0}>
          <h2>The probe of {probe.chip}</h2>
          <Dismiss
            label="Hide the probe's facts"
            onClick={() => useTrace.setState({ probe: undefined })}
          />
          {probeFacts(probe, namingOf(probe.chip)).map((fact) => (
            <p key={fact}>{fact}</p>
          ))}
        </section>
      )}
    </div>
  );
}
