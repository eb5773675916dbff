// Takes from a trace the register values that a driver wrote or read.
import { FailureError } from '@shared/base/failure';
import type { RegisterValue } from '@shared/model/driver-check';
import { isSelector, type Paging } from '@shared/model/paging';
import { isRegisterEvent, registersOf, type TraceEvent } from '@shared/model/trace/event';
import { locationOnChip } from '@shared/model/trace/pages';
import type { Recording } from '../trace/recording';

/** Returns the events since the last call. Throws if some were lost. */
export function takeEvents(recording: Recording): TraceEvent[] {
  const events = recording.takeAll();
  if (events.some(({ kind }) => kind === 'lost'))
    throw new FailureError({
      cause: 'The trace lost events',
      cure: 'Try again while the bus is quiet.',
    });
  return events;
}

/** The values of the successful transfers, one for each register, without page selects. */
export function valuesIn(events: TraceEvent[], paging: Paging | undefined): RegisterValue[] {
  return events
    .filter(isRegisterEvent)
    .flatMap((event) => registersOf(event).map((each) => ({ ...each, first: event.address })))
    .filter(({ address }) => !isSelector(paging, address))
    .map(({ address, ...rest }) => ({
      ...rest,
      address: locationOnChip(paging, address) ?? address,
    }));
}

/** The writes that a driver made while it handled Regscope's requests. */
export function causedWrites(events: TraceEvent[], paging: Paging | undefined): RegisterValue[] {
  return valuesIn(
    events.filter(({ kind, origin }) => kind === 'write' && origin === 'caused'),
    paging,
  );
}
