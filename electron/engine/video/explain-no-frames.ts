// Finds out why a stream that has started delivers nothing, where the receiver's state shows it.
import { explainWaiting } from '@shared/analysis/pipeline/check';
import type { Failure } from '@shared/base/failure';
import { noFrames } from '@shared/model/picture/frame-counter';
import { receiverOf } from '@shared/model/receivers/receivers';
import type { KernelLog } from '../../hardware/reports/kernel-log';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import { Descriptors } from '../../hardware/system/descriptors';
import type { System } from '../../hardware/system/system';
import { ControlPort } from '../../hardware/v4l2/control-port';
import { explainFromLog } from '../devices/camera-path';
import type { CaptureNodes } from './capture-nodes';

function explainBypass(system: System, node: string, bypass: string): Failure | undefined {
  const descriptors = new Descriptors(system);
  try {
    const controls = new ControlPort(descriptors, node, false).list(true);
    if (!controls.find(({ name }) => name === bypass)?.value) return undefined;
  } finally {
    descriptors.closeAllBut();
  }
  return {
    cause: `${node} is streaming, but its ${bypass} control is on, so no frame reaches V4L2`,
    cure: `Argus may leave it on. Stop the stream, and set ${bypass} to 0.`,
    fix: 'showControls',
    suggestion: node,
  };
}

function explainSetUp(system: System, nodes: CaptureNodes, node: DeviceNode): Failure | undefined {
  const { nodeControls, waitsForAllNodes } = receiverOf(node);
  if (nodeControls) return explainBypass(system, node.path, nodeControls.bypass);
  return waitsForAllNodes ? explainWaiting(nodes.pipeline([node.path]), node.path) : undefined;
}

/**
 * Explains a silent stream by the receiver's set-up, or else by `log`, the kernel's log since the
 * stream started. `seconds` is the time since the last frame.
 */
export function explainNoFrames(
  system: System,
  nodes: CaptureNodes,
  node: DeviceNode,
  { log, seconds }: { log?: KernelLog; seconds?: number },
): Failure | undefined {
  return (
    explainSetUp(system, nodes, node) ??
    (log && explainFromLog(system, node, log, noFrames(node.path, seconds)))
  );
}
