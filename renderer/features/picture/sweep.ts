import { widthOf } from '@shared/base/bits';
import {
  attemptAsync,
  CANCELLED,
  describeFailure,
  FailureError,
  refusal,
} from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { whyNotSettable, type Control } from '@shared/model/control';
import { namedValue, valueForEngine, type NamedValue } from '@shared/model/map/lookup';
import { describeNode, type CaptureNode } from '@shared/model/picture/frame';
import { requireWithin, type SweepResult } from '@shared/model/picture/sweep';
import { sizeOf } from '@shared/model/value-placement';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { createStore } from '../../platform/store';
import { useCaptureNodes } from '../../state/capture-nodes';
import { liveCells } from '../../state/cells/live-cells';
import { currentHostId } from '../../state/host';
import { placementIn, selectedValue } from '../../state/named-values';
import type { LiveSource } from '../../state/source';
import { logWrite, whileWriting } from '../../state/write-log';
import { confirm } from '../../ui/Confirmation';
import { usePicture } from './store';

export interface SweepTarget {
  label: string;
  lowest: bigint;
  highest: bigint;
  /** The register or field to sweep. Unset when the target is a V4L2 control. */
  named?: NamedValue;
  target: PayloadOf<EngineCalls['sweep']>['target'];
}

interface FinishedSweep extends SweepResult {
  label: string;
  outcome: string;
  /** The node whose frames were measured. */
  node: CaptureNode;
  /** The swept chip's name, set only if it is not linked to the video node that was measured. */
  unlinkedChip?: string;
}

export const useSweep = createStore<{ done?: FinishedSweep }>({});

/** Lists what can be swept: the selected register, its fields, and the chip's settable controls. */
export function sweepTargets(source: LiveSource, controls: Control[]): SweepTarget[] {
  const selected = selectedValue(source);
  const fields =
    selected.register?.fields.map((field) => namedValue(selected.register!, field)) ?? [];
  const values = source.chip.writable && source.ranges.length > 0 ? [selected, ...fields] : [];
  const registerTargets = values.map((named) => {
    const { label, ref } = named;
    const bits = ref.bits ? widthOf(ref.bits) : 8 * (sizeOf(placementIn(source, ref)) || 1);
    return {
      label,
      named,
      lowest: 0n,
      highest: 2n ** BigInt(bits) - 1n,
      target: valueForEngine(named),
    };
  });
  const controlTargets = controls
    .filter((control) => !whyNotSettable(control) && control.value !== undefined)
    .map(({ id, name, minimum, maximum }) => ({
      label: `control ${name}`,
      lowest: minimum,
      highest: maximum,
      target: { control: id },
    }));
  return [...registerTargets, ...controlTargets];
}

export async function checkSweep(
  { chip }: LiveSource,
  { label, lowest, highest, target }: SweepTarget,
  values: bigint[],
): Promise<void> {
  requireWithin(label, lowest, highest, values);
  if ('address' in target) await call('checkSweep', { chip: chip.key, ...target });
}

function describeOutcome({ earlier, stoppedBy, notRestored }: SweepResult): string {
  const stop =
    stoppedBy?.errno === CANCELLED.errno
      ? 'cancelled'
      : stoppedBy && `stopped (${describeFailure(stoppedBy)})`;
  const end = notRestored
    ? `but NOT put back to ${earlier}: ${describeFailure(notRestored)}`
    : `and put back to ${earlier}`;
  return `${stop ?? 'swept'}, ${end}`;
}

function agreesToOtherSource({ name }: LiveSource, node: CaptureNode): Promise<boolean> {
  return confirm({
    title: `Sweep ${name}, and measure another source?`,
    text: `The frames come from ${describeNode(node)}, and ${name} is not linked to that node. Unless it affects the scene, as a lens or a light does, the result will be flat.`,
    yes: 'Sweep anyway',
  });
}

export async function sweep(
  source: LiveSource,
  { label, target }: SweepTarget,
  values: bigint[],
  settlingFrames: number,
): Promise<void> {
  const node = useCaptureNodes.getState().streaming;
  if (!node) throw refusal('Nothing is streaming', 'Start the picture first.');
  const isLinked = node.chips.includes(source.chip.key);
  if (!isLinked && !(await agreesToOtherSource(source, node))) return;
  const { region, overrides } = usePicture.getState();
  const request = { chip: source.chip.key, target, values, settlingFrames, region, overrides };
  const sending = {
    hostId: currentHostId(),
    time: Date.now(),
    target: source.name,
    what: label,
    written: `${values[0]!} to ${values.at(-1)!}`,
  };
  const swept = await whileWriting(
    attemptAsync(() => runJob('Sweeping', (job) => call('sweep', { job, ...request }))),
  );
  if (!swept.ok && !swept.failure.outcomeUnknown && swept.failure.errno !== 'ECONNRESET')
    throw new FailureError(swept.failure);
  if ('control' in target) liveCells(source.chip.key).outdate();
  const isBack = swept.ok && !swept.value.notRestored;
  const outcome = swept.ok
    ? describeOutcome(swept.value)
    : `it may not have been put back: ${describeFailure(swept.failure)}`;
  logWrite({
    ...sending,
    outcome,
    verdict: isBack ? 'confirmed' : 'unknown',
    whyNotUndoable: isBack
      ? 'the earlier value has already been restored'
      : 'its outcome is unknown',
  });
  if (swept.ok && swept.value.points.length > 0)
    useSweep.setState({
      done: {
        ...swept.value,
        label,
        outcome,
        node,
        unlinkedChip: isLinked ? undefined : source.name,
      },
    });
}
