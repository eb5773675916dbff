// Measures the frame rate of another program's stream from the kernel's trace. Opens no node.
import { refusal } from '@shared/base/failure';
import { FrameCounter } from '@shared/model/picture/frame-counter';
import { receiverOf } from '@shared/model/receivers/receivers';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';
import type { UndoList } from '../guard/undo-list';
import type { Job } from '../jobs/jobs';
import { followBuffers } from './buffer-events';

const OBSERVED_MS = 1500;

/** Returns frames per second, or null if fewer than two frames arrive within `OBSERVED_MS`. */
export async function observeFrameRate(
  system: System,
  undoList: UndoList,
  job: Job,
  device: DeviceNode,
): Promise<number | null> {
  const node = device.path;
  // A program that takes every other frame leaves no trace in the timestamps either.
  if (receiverOf(device).numbersOnlyBuffers)
    throw refusal(
      `The driver of ${node} does not count the frames that a program misses, so another program's stream cannot be measured`,
      "Measure with Regscope's own stream.",
    );
  const events = followBuffers(system, undoList, [node]);
  try {
    await job.pause(0, 0, OBSERVED_MS);
    return new FrameCounter(events.take()).fps ?? null;
  } finally {
    await events.undo.restore();
  }
}
