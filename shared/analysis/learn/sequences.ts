// Turns a driver's tables into a chip file's sequences, in which every write has its width.
import type { NamedSequence } from '../../chips/entry/sequences';
import { tagsOf } from '../../formats/interpreter/symbolic';
import { roleOf } from '../../formats/sequences/c/columns';
import type { Step } from '../../model/sequence-step';
import { stepFault } from '../../model/step-fault';
import type { Behaviour } from './behaviour';

/** How many bytes the driver writes for a row of a table, if that is always the same. */
function rowBytes({ accesses, format }: Behaviour): number | undefined {
  const writes = accesses.filter(({ kind, data }) => kind === 'write' && data.length > 0);
  const ofRows = writes.filter(({ address }) =>
    [...tagsOf(address)].some((member) => roleOf(member) === 'address'),
  );
  const lengths = new Set((ofRows.length > 0 ? ofRows : writes).map(({ data }) => data.length));
  return lengths.size > 1 ? undefined : ([...lengths][0] ?? format.size);
}

/** Returns the tables whose writes all have a known width that holds their value. */
export function sequencesOf(behaviour: Behaviour): NamedSequence[] {
  const { tables, format } = behaviour;
  const bytes = rowBytes(behaviour);
  function sized(step: Step): Step | undefined {
    if (step.kind !== 'value') return step;
    // A CCI register has its own width. The type of a row's member is only an upper limit.
    const size = step.spread ? step.size : (bytes ?? (step.size === 1 ? 1 : undefined));
    const whole = { ...step, size: step.size === 1 && format.size === 1 ? 1 : size };
    if (whole.size === undefined || whole.size % format.size !== 0 || stepFault(whole))
      return undefined;
    return {
      ...whole,
      spread: whole.size > format.size ? (step.spread ?? format.byteOrder) : undefined,
    };
  }
  return tables.whole.flatMap(({ name, steps: given }) => {
    const steps = given.map(sized);
    return steps.every((step) => step !== undefined) ? { name, steps } : [];
  });
}
