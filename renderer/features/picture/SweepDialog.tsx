import { useCallback, useState, type ReactNode } from 'react';
import { refusal } from '@shared/base/failure';
import { MAX_SETTLING_FRAMES } from '@shared/base/limits';
import { parseNumber, parseSignedNumber } from '@shared/base/numbers';
import { describeNode } from '@shared/model/picture/frame';
import { DEFAULT_SETTLING_FRAMES, defaultStep, sweptValues } from '@shared/model/picture/sweep';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { useCaptureNodes } from '../../state/capture-nodes';
import { closeDialog } from '../../state/navigation';
import type { LiveSource } from '../../state/source';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { Form } from '../../ui/Form';
import { DECIMAL_HINT } from '../../ui/number-base';
import { useAnswer } from '../../ui/use-answer';
import { usePicture } from './store';
import { checkSweep, sweep, sweepTargets, type SweepTarget } from './sweep';

const FIELDS = ['from', 'to', 'step', 'settling'];

/** The last sweep's inputs, offered again because the next sweep often refines the same one. */
let last: { chip: string; label: string; texts: Record<string, string> } | undefined;

async function start(
  source: LiveSource,
  target: SweepTarget,
  field: (name: string) => string,
): Promise<void> {
  const values = sweptValues(
    parseSignedNumber(field('from')),
    parseSignedNumber(field('to')),
    parseNumber(field('step')),
  );
  const settlingFrames = Number(parseNumber(field('settling')));
  if (settlingFrames < 1 || settlingFrames > MAX_SETTLING_FRAMES)
    throw refusal(`"Frames to settle" must be from 1 to ${MAX_SETTLING_FRAMES}`);
  await checkSweep(source, target, values);
  const texts = Object.fromEntries(FIELDS.map((name) => [name, field(name)]));
  last = { chip: source.id, label: target.label, texts };
  closeDialog();
  reporting(sweep(source, target, values, settlingFrames));
}

interface RangeProps {
  target: SweepTarget;
  earlier?: Record<string, string>;
}

function RangeFields({ target: { lowest, highest }, earlier }: RangeProps): ReactNode {
  const fields = [
    ['from', 'From', lowest],
    ['to', 'To', highest],
    ['step', 'Step', defaultStep(lowest, highest)],
    ['settling', 'Frames to settle', DEFAULT_SETTLING_FRAMES],
  ] as const;
  return (
    <div className="form-row sweep-range">
      {fields.map(([name, label, value]) => (
        <label key={name}>
          {label}
          <input className="mono" name={name} defaultValue={earlier?.[name] ?? String(value)} />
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
  const earlier = last?.chip === source.id ? last : undefined;
  const [wanted, setWanted] = useState(earlier?.label);
  const target = targets.find(({ label }) => label === wanted) ?? targets[0];
  const region = usePicture((state) => state.region);
  const node = useCaptureNodes((state) => state.streaming);
  return (
    <Dialog title={`Sweep on ${source.name}`} onClose={closeDialog}>
      <Form
        submitLabel="Sweep"
        disabled={!target}
        onSubmit={(field) => start(source, target!, field)}
      >
        <Choice
          label="What to step"
          value={target?.label ?? ''}
          options={targets.map(({ label }) => [label, label])}
          onChange={(event) => setWanted(event.target.value)}
        />
        {target && (
          <RangeFields
            key={target.label}
            target={target}
            earlier={target.label === earlier?.label ? earlier.texts : undefined}
          />
        )}
        <p className="muted">{DECIMAL_HINT}</p>
        <p>
          Regscope writes each value, lets the frames pass, and measures the mean of{' '}
          {region ? 'the marked region' : 'the whole picture'}
          {node && ` from ${describeNode(node)}`}. Then it puts the present value back, also if you
          cancel.
        </p>
      </Form>
    </Dialog>
  );
}
