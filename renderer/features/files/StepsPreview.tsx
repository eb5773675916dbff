import type { ReactNode } from 'react';
import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import type { LineReading } from '@shared/formats/reading/imported';
import { addressBytesFor } from '@shared/model/address-spelling';
import { formatLocation } from '@shared/model/location';
import type { Step, StepList } from '@shared/model/sequence-step';
import { busAddressOf } from '@shared/model/several-chips';
import { PreviewTable } from '../../ui/PreviewTable';

function stepCells(step: Step, addressBytes?: number): string[] {
  if (step.kind === 'delay') return ['', `wait ${step.ms} ms`];
  if (step.kind === 'gap')
    return [
      formatLocation(step.address, addressBytes),
      step.problem.skipped ? 'skipped' : 'failed',
    ];
  const mask = step.mask === undefined ? '' : ` (only the bits ${hex(step.mask, step.size)})`;
  return [formatLocation(step.address, addressBytes), hex(step.value, step.size) + mask];
}

function summarise({ kind, steps, trace }: StepList): string {
  const amount = (wanted: Step['kind']): number =>
    steps.filter((step) => step.kind === wanted).length;
  const parts = [
    count(amount('value'), kind === 'dump' ? 'register' : 'write'),
    amount('delay') > 0 && count(amount('delay'), 'delay'),
    amount('gap') > 0 && `${amount('gap')} without a value`,
    trace && `of ${count(trace.end, 'event')} that the trace shows`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function StepsPreview({ list }: { list: StepList }): ReactNode {
  const { steps, chips } = list;
  const highest = steps.reduce(
    (most, step) => (step.kind !== 'delay' && step.address > most ? step.address : most),
    0n,
  );
  const addressBytes = addressBytesFor(highest);
  function rowAt(index: number): string[] {
    const busAddress = busAddressOf(steps[index]!);
    const chip = chips ? [busAddress === undefined ? '' : hex(busAddress)] : [];
    return [...chip, ...stepCells(steps[index]!, addressBytes)];
  }
  const headings = [...(chips ? ['Chip'] : []), 'Address', 'Value'];
  return (
    <PreviewTable title={summarise(list)} headings={headings} length={steps.length} rowAt={rowAt} />
  );
}

/** A table of the file's lines, each beside the step that the user's patterns read from it. */
export function LinesPreview({
  readings,
  list,
}: {
  readings: LineReading[];
  list?: StepList;
}): ReactNode {
  const unread = readings.filter(({ isStep }) => !isStep).length;
  const title = [
    list ? summarise(list) : count(readings.length - unread, 'step'),
    unread > 0 && `${count(unread, 'line')} left out`,
  ];
  return (
    <PreviewTable
      title={title.filter(Boolean).join(', ')}
      headings={['Line', 'Text', 'Reading']}
      length={readings.length}
      rowAt={(index) => {
        const { line, text, reading, isStep } = readings[index]!;
        return [String(line), text, isStep ? reading : `left out: ${reading}`];
      }}
      isMuted={(index) => !readings[index]!.isStep}
    />
  );
}
