// Saves a pad's or a video node's present format as the steps that set it again. The engine runs
// them to undo a temporary change, and the stub runs them if the engine cannot.
import { captureAbi } from '../abi/capture';
import { structWith } from '../abi/ioctl';
import * as abi from '../abi/subdev';
import { Flag, type Step } from '../system/steps';
import type { NodeKind } from './node-format';
import { padFormatQuestion, selectionQuestion } from './pad-formats';
import type { OpenEntity } from './set-formats';

/** Asks `get`, and returns a step that gives its answer to `set`, or none if there was no answer. */
function saved(
  { system, descriptor }: OpenEntity,
  get: number,
  set: number,
  argument: Buffer,
): Step[] {
  if (system.ioctl(descriptor, get, argument) < 0) return [];
  // Many drivers report a rectangle or an interval that cannot be set.
  return [{ op: 'ioctl', request: set, argument, shape: { isSlow: true }, flags: Flag.mayFail }];
}

export function savePad(entity: OpenEntity, path: string, pad: number, isSink: boolean): Step[] {
  const { INTERVAL } = abi;
  const format = saved(
    entity,
    abi.VIDIOC_SUBDEV_G_FMT,
    abi.VIDIOC_SUBDEV_S_FMT,
    padFormatQuestion(pad),
  );
  const rectangles = [abi.V4L2_SEL_TGT_CROP, abi.V4L2_SEL_TGT_COMPOSE].flatMap((target) =>
    saved(
      entity,
      abi.VIDIOC_SUBDEV_G_SELECTION,
      abi.VIDIOC_SUBDEV_S_SELECTION,
      selectionQuestion(pad, target),
    ),
  );
  const interval = saved(
    entity,
    abi.VIDIOC_SUBDEV_G_FRAME_INTERVAL,
    abi.VIDIOC_SUBDEV_S_FRAME_INTERVAL,
    structWith(INTERVAL.sizeof, { [INTERVAL.pad]: pad }),
  );
  // The V4L2 API has each setting reset those that follow it in the direction of the data.
  const inOrder = isSink ? [...format, ...rectangles] : [...rectangles, ...format];
  return [{ op: 'open', path }, ...inOrder, ...interval];
}

export function saveNode(entity: OpenEntity, path: string, kind: NodeKind): Step[] {
  const { format, VIDIOC_G_FMT, VIDIOC_S_FMT } = captureAbi(entity.system.pointerSize);
  const question = structWith(format.sizeof, { [format.type]: kind.bufferType });
  return [{ op: 'open', path }, ...saved(entity, VIDIOC_G_FMT, VIDIOC_S_FMT, question)];
}
