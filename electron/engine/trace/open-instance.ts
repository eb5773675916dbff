import type { System } from '../../hardware/system/system';
import { TraceInstance } from '../../hardware/tracefs/instance';
import type { Undo, UndoList } from '../guard/undo-list';

/**
 * Creates a tracefs instance, and an undo that removes it and any mount that was made for it. If
 * either is left behind, the next trace removes it.
 */
export function openInstance(
  system: System,
  undoList: UndoList,
): { instance: TraceInstance; undo: Undo } {
  const instance = new TraceInstance(system);
  const undo = undoList.add({
    kind: 'trace',
    undo: () => instance.close(),
    cleanups: [{ removeTraceInstance: instance.folder, unmounts: instance.tracefs.isOurMount }],
  });
  try {
    instance.make();
  } catch (error) {
    void undo.restore();
    throw error;
  }
  return { instance, undo };
}
