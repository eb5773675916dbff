// Notes a sensor's controls and mode as a check finds them, and puts them back however it ends.
import { setPadLine } from '@shared/analysis/pipeline/shell-lines';
import { attempt, FailureError } from '@shared/base/failure';
import type { Control } from '@shared/model/control';
import { isOneOf } from '@shared/model/control-ids';
import type { Leftover } from '@shared/model/leftover';
import type { Pad, PadFormat } from '@shared/model/pipeline/schema';
import { describeSize } from '@shared/model/pipeline/set-up';
import { VIDIOC_SUBDEV_S_SELECTION } from '../../hardware/abi/subdev';
import type { Executor } from '../../hardware/system/executor';
import { persistently, type Cleanup, type Step } from '../../hardware/system/steps';
import { savePad } from '../../hardware/v4l2/saved-formats';
import { setPadFormat } from '../../hardware/v4l2/set-formats';
import { restoreControls } from '../controls/restore-controls';
import { controlsLine } from '../guard/mend-lines';
import { UndoOverruled, type Undo, type UndoList } from '../guard/undo-list';
import type { Sensor } from './sensor';
import { anotherValue, changesLayout, inSettingOrder, isTestable } from './tested-controls';

/** Runs the steps that `saved-formats.ts` returns, and gives the ioctls that succeeded. The caller must check their effect. */
export function runSaved(executor: Executor, steps: Step[]): number[] {
  const outcomes = executor.run({ steps });
  if ('cause' in outcomes) throw new FailureError(outcomes);
  return steps.flatMap((step, at) =>
    step.op === 'ioctl' && outcomes.result(at) === 0 ? step.request : [],
  );
}

export class FoundState {
  readonly undo: Undo;
  private readonly earlier: Control[];
  private readonly pad: Pick<Pad, 'format' | 'crop' | 'compose' | 'interval'>;
  private readonly padSteps: Step[];
  /** The flips under which setting the saved format gives the saved bus code. */
  private readonly flipsOfFormat: Control[];
  /** Some drivers update exposure's range only when the blanking changes, so a new format is followed by this one. */
  private readonly otherBlanking: Control[];
  private hasSetFormat = false;

  constructor(
    private readonly sensor: Sensor,
    readonly controls: Control[],
    undoList: UndoList,
    private readonly executor: Executor,
  ) {
    this.earlier = inSettingOrder(controls);
    this.pad = sensor.atPad((reader) => reader.all(sensor.pad));
    this.padSteps = sensor.atPad((_, entity) =>
      savePad(entity, sensor.port.node, sensor.pad, false),
    );
    // Some drivers keep the old bus code after a flip, until the format is next set.
    const isCodeCurrent = sensor.codes().includes(this.pad.format?.code ?? '');
    this.flipsOfFormat = this.earlier
      .filter(changesLayout)
      .map((flip) => (isCodeCurrent ? flip : { ...flip, value: flip.initial }));
    this.otherBlanking = this.earlier
      .filter((control) => isOneOf(control, 'VBLANK') && isTestable(control))
      .map((vblank) => ({ ...vblank, value: anotherValue(vblank) }));
    this.undo = undoList.add({ kind: 'mode', undo: () => this.restore(), ...this.plans() });
  }

  setFormat(format: PadFormat): void {
    const { sensor } = this;
    this.hasSetFormat = true;
    this.undo.amend(this.plans());
    sensor.atPad((_, entity) => setPadFormat(entity, sensor.pad, format));
  }

  /** Also serves between the parts of a check, so that each begins from the same state. */
  restore(): void {
    const { sensor, earlier, flipsOfFormat, hasSetFormat } = this;
    if (hasSetFormat) attempt(() => restoreControls(sensor, flipsOfFormat, []));
    const taken = hasSetFormat ? sensor.inDriver(() => runSaved(this.executor, this.padSteps)) : [];
    if (hasSetFormat) attempt(() => restoreControls(sensor, this.otherBlanking, []));
    restoreControls(sensor, earlier, earlier.filter(isTestable));
    if (!hasSetFormat) return;
    const now = sensor.atPad((reader) => reader.all(sensor.pad));
    // A driver whose rectangles cannot be set derives them from the format, though not always at probe.
    const { crop, compose } = taken.includes(VIDIOC_SUBDEV_S_SELECTION) ? now : this.pad;
    if (JSON.stringify({ ...now, crop, compose }) !== JSON.stringify(this.pad))
      throw new UndoOverruled({ cause: 'The driver keeps another format, crop or frame interval' });
    this.hasSetFormat = false;
    this.undo.amend(this.plans());
  }

  /** How the user or the stub can put everything back, if the engine cannot. */
  private plans(): { leftover: Leftover; cleanups: Cleanup[] } {
    const { port, pad, target } = this.sensor;
    const format = this.hasSetFormat ? this.pad.format : undefined;
    const tested = this.earlier.filter(
      (control) => isTestable(control) || control.flags.includes('inactive'),
    );
    const lines = [format && setPadLine(port.node, pad, format), controlsLine(port.node, tested)];
    const once = (control: Control): Cleanup => ({ steps: port.stepsToRestore(control) });
    const setting = (control: Control): Cleanup => persistently(port.stepsToRestore(control));
    return {
      leftover: {
        subject: `The set-up of ${target.chip.name}`,
        earlier: format
          ? `${describeSize(format)} with its earlier controls`
          : 'its earlier controls',
        mend: lines.filter(Boolean).join('; '),
      },
      cleanups: [
        { closesFiles: true },
        ...(format
          ? [
              ...this.flipsOfFormat.map(setting),
              { steps: this.padSteps },
              ...this.otherBlanking.map(once),
            ]
          : []),
        ...this.earlier.map(setting),
      ],
    };
  }
}
