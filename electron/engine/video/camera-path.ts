import {
  explainCameraLog,
  withLogEvidence,
  type Camera,
  type CameraDevice,
} from '@shared/analysis/logs/camera-log';
import { attempt, type Failure } from '@shared/base/failure';
import { MediaGraph } from '../../hardware/media/graph';
import type { KernelLog } from '../../hardware/reports/kernel-log';
import { baseName, listNodes, type DeviceNode } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';

const I2C_ENTITY = /(\S+) (\d+-00[\da-f]{2})$/;

export interface CameraPath extends Camera {
  /** The video node, and then the sub-device nodes that feed it. */
  nodes: DeviceNode[];
}

/** Finds the devices between a sensor and a video node, from sysfs and the media graph. */
export function cameraPathOf(system: System, video: DeviceNode): CameraPath {
  const all = listNodes(system);
  const upstream = new MediaGraph(system).upstreamOf(video.path, true);
  const subdevs = upstream.flatMap(
    (entity) => all.find(({ path, type }) => path === entity.node && type === 'v4l-subdev') ?? [],
  );
  const nodes = [video, ...subdevs];
  const ofNodes = nodes.map(({ parent, driver }) => ({ driver, device: baseName(parent) }));
  // A chip may have no node of its own, but its entity is named after its driver and its device.
  const ofChips = upstream.flatMap(({ name }): CameraDevice | [] => {
    const [, driver, device] = I2C_ENTITY.exec(name) ?? [];
    return driver === undefined ? [] : { driver, device: device! };
  });
  const devices = new Map<string, CameraDevice>();
  for (const each of [...ofNodes, ...ofChips])
    if (!devices.get(each.device)?.driver) devices.set(each.device, each);
  const others = new Set(all.map(({ parent }) => baseName(parent)));
  return {
    nodes,
    devices: [...devices.values()],
    otherDevices: [...others].filter((device) => !devices.has(device)),
  };
}

/** Returns a stream's failure with what the log of that stream shows, if it shows anything. */
export function explainFromLog(
  system: System,
  video: DeviceNode,
  log: KernelLog,
  failure: Failure,
): Failure | undefined {
  const explained = attempt(() => {
    const records = log.read();
    if (records.length === 0) return undefined;
    return withLogEvidence(failure, explainCameraLog(cameraPathOf(system, video), records));
  });
  return explained.ok ? explained.value : undefined;
}
