import { useCallback, useState, type ReactNode } from 'react';
import { refusal } from '@shared/base/failure';
import { MAX_SETTLING_FRAMES } from '@shared/base/limits';
import { parseNumber, parseSignedNumber } from '@shared/base/numbers';
import { sweptValues } from '@shared/model/picture/sweep';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { closeDialog } from '../../state/navigation';
import type { LiveSource } from '../../state/source';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { useAnswer } from '../../ui/use-answer';
import { usePicture } from './store';
import { checkSweep, sweep, sweepTargets, type SweepTarget } from './sweep';

const USUAL_STEPS = 16n;
/** Most sensors take a new exposure two frames later, and a third may be on its way. */
const USUAL_SETTLING_FRAMES = 3;

function start(source: LiveSource, target: SweepTarget, field: (name: string) => string): void {
  const values = sweptValues(
    parseSignedNumber(field('from')),
    parseSignedNumber(field('to')),
    parseNumber(field('step')),
  );
  const settlingFrames = Number(parseNumber(field('settling')));
  if (settlingFrames < 1 || settlingFrames > MAX_SETTLING_FRAMES)
    throw refusal(`Let 1 to ${MAX_SETTLING_FRAMES} frames pass`);
  checkSweep(source, target, values);
  closeDialog();
  reporting(sweep(source, target, values, settlingFrames));
}

function RangeFields({ target: { lowest, highest } }: { target: SweepTarget }): ReactNode {
  const fields = [
    ['from', 'From', lowest],
    ['to', 'To', highest],
    ['step', 'Step', (highest - lowest + USUAL_STEPS) / USUAL_STEPS],
    ['settling', 'Frames to settle', USUAL_SETTLING_FRAMES],
  ] as const;
  return (
    <div className="form-row sweep-range">
      {fields.map(([name, label, value]) => (
        <label key={name}>
          {label}
          <input className="mono" name={name} defaultValue={String(value)} />
        </label>
      ))}
    </div>
  );
}

export function SweepDialog({ source }: { source: LiveSource }): ReactNode {
  const { key } = source.chip;
  const list = useAnswer(
    key,
    useCallback(() => call('listControls', { chip: key, quietly: true }), [key]),
  );
  const targets = sweepTargets(source, list?.ok ? list.value.controls : []);
  const [index, setIndex] = useState(0);
  const target = targets[index];
  const region = usePicture((state) => state.region);
  return (
    <Dialog title={`Sweep on ${source.name}`} onClose={closeDialog}>
      <Form
        submitLabel="Sweep"
        disabled={!target}
        onSubmit={(field) => start(source, target!, field)}
      >
        <Choice
          label="What to step"
          value={index}
          options={targets.map(({ label }, at) => [at, label])}
          onChange={(event) => setIndex(Number(event.target.value))}
        />
        {target && <RangeFields key={target.label} target={target} />}
        <p>
          Regscope writes each value, lets the frames pass, and measures the mean of{' '}
          {region ? 'the marked region' : 'the whole picture'}. Then it puts the present value back,
          also if you cancel.
        </p>
      </Form>
    </Dialog>
  );
}
