// Follows, in the kernel's trace, the buffers that any program dequeues. Opens no video node.
import { refusal } from '@shared/base/failure';
import type { FrameTick } from '@shared/model/picture/frame-counter';
import { baseName, V4L2_CLASS } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';
import type { Undo, UndoList } from '../guard/undo-list';
import { openInstance } from '../trace/open-instance';

const BUFFER_EVENT = /v4l2_dqbuf: minor = (\d+),.*?timestamp = (\d+),.*sequence = (\d+)$/gm;

export interface BufferEvents {
  /** Returns the frames that were dequeued since the last call. */
  take(): (FrameTick & { node: string })[];
  /** Ends the trace. */
  undo: Undo;
}

function minorOf(system: System, node: string): number {
  const minor = system.readText(`${V4L2_CLASS}/${baseName(node)}/dev`)?.split(':')[1];
  if (minor === undefined) throw refusal(`The device number of ${node} is not in sysfs`);
  return Number(minor);
}

export function followBuffers(system: System, undoList: UndoList, nodes: string[]): BufferEvents {
  const byMinor = new Map(nodes.map((node) => [minorOf(system, node), node]));
  const { instance, undo } = openInstance(system, undoList);
  try {
    instance.prepare(false);
    instance.followBuffers([...byMinor.keys()]);
  } catch (error) {
    void undo.restore();
    throw error;
  }
  const take: BufferEvents['take'] = () =>
    [...instance.read().matchAll(BUFFER_EVENT)].map(([, minor, nanoseconds, sequence]) => ({
      node: byMinor.get(Number(minor))!,
      timeMs: Number(nanoseconds) / 1e6,
      sequence: Number(sequence),
      isDamaged: false,
    }));
  return { take, undo };
}
