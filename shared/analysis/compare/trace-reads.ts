// Converts a trace's reads to a dump, so that a trace without writes can still be compared.
import { refusal } from '../../base/failure';
import { printable } from '../../base/text';
import { busAddressInName } from '../../model/bus-address';
import type { Step, StepList } from '../../model/sequence-step';
import { isRegisterEvent, type TraceEvent } from '../../model/trace/event';
import { TraceLog } from '../../model/trace/log';

function stepOfRead(event: TraceEvent): Step[] {
  const { address, error } = event;
  if (isRegisterEvent(event)) {
    const spread = event.isSpread ? 'big' : undefined;
    return [
      { kind: 'value', address: event.address, value: event.value, size: event.size, spread },
    ];
  }
  if (address === undefined || error === undefined) return [];
  return [{ kind: 'gap', address, problem: { cause: `The read failed in the trace (${error})` } }];
}

export function hasWrites({ steps }: StepList): boolean {
  return steps.some(({ kind }) => kind === 'value');
}

/**
 * Returns a dump of the values that a trace read. If a register is read twice, the last read
 * counts.
 */
export function readsOfTrace({ trace, name, bus, busAddress, addressBits }: StepList): StepList {
  const isOfChip = ({ subject }: TraceEvent): boolean =>
    busAddress === undefined || busAddressInName(subject)?.address === busAddress;
  const reads = [...new TraceLog(trace)].filter((each) => each.kind === 'read' && isOfChip(each));
  const answered = reads.filter(({ error }) => error === undefined);
  const chips = new Set(answered.map(({ subject }) => subject));
  if (chips.size > 1) {
    throw refusal(
      `The trace has no writes, and its reads are from several chips: ${printable([...chips].join(', '))}`,
      'Choose one of them.',
      'chooseBusAddress',
    );
  }
  const steps = reads.filter(({ subject }) => chips.has(subject)).flatMap(stepOfRead);
  return { kind: 'dump', name, bus, busAddress, addressBits, steps };
}
