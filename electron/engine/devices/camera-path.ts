import {
  joinCameras,
  withLogEvidence,
  type Camera,
  type CameraDevice,
} from '@shared/analysis/logs/camera-log';
import { attempt, type Failure } from '@shared/base/failure';
import type { Entity } from '../../hardware/media/entity';
import { MediaGraph } from '../../hardware/media/graph';
import type { KernelLog } from '../../hardware/reports/kernel-log';
import { baseName, listNodes, type DeviceNode } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';
import { nodeFedBy } from './fed-node';
import type { Target } from './target';

const I2C_ENTITY = /(\S+) (\d+-00[\da-f]{2})$/;

export interface CameraPath extends Camera {
  /** The video node, and then the sub-device nodes that feed it. */
  nodes: DeviceNode[];
}

/** Finds the devices between a sensor and a video node, from sysfs and the media graph. */
export function cameraPathOf(system: System, video: DeviceNode): CameraPath {
  const all = listNodes(system);
  const graph = new MediaGraph(system);
  const upstream = graph.upstreamOf(video.path, true);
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
  const others = all.filter(({ parent }) => !devices.has(baseName(parent)));
  const entities = graph.entitiesWith(video.path);
  const isOwn = (entity: Entity): boolean =>
    entity.node === video.path || upstream.includes(entity);
  const otherNames = [
    ...others.map(({ parent }) => baseName(parent)),
    ...entities.filter((entity) => !isOwn(entity)).map(({ name }) => name),
  ];
  const names = [...devices.keys(), ...entities.filter(isOwn).map(({ name }) => name)];
  return {
    nodes,
    devices: [...devices.values()],
    names,
    otherNames: [...new Set(otherNames)].filter((name) => !names.includes(name)),
    hasNeighbour:
      entities.filter(({ isSensor }) => isSensor).length > 1 ||
      others.some(({ type, driver }) => type === 'video' && driver === video.driver),
  };
}

/** The chips together with their ways to video nodes. A chip whose probe failed has none. */
export function cameraOfChips(system: System, targets: readonly Target[]): Camera {
  return joinCameras(
    targets.flatMap(({ supply }): Camera[] => {
      const { client } = supply.attachment;
      const node = nodeFedBy(system, supply);
      const names = client ? [client.sysfsName] : [];
      const own = { devices: [], names, otherNames: [], hasNeighbour: false };
      return node ? [own, cameraPathOf(system, node)] : [own];
    }),
  );
}

/**
 * Returns the sysfs names of the devices that a stream from this node is sure to pass. With several
 * sources upstream, a crossbar may lead around any device but the node's own.
 */
export function devicesStreamedBy(system: System, video: DeviceNode): string[] {
  const upstream = new MediaGraph(system).upstreamOf(video.path, true);
  if (upstream.filter(({ inputs }) => inputs.length === 0).length > 1)
    return [baseName(video.parent)];
  return cameraPathOf(system, video).devices.map(({ device }) => device);
}

/** Returns a stream's failure with what the log of that stream shows, if it shows anything. */
export function explainFromLog(
  system: System,
  video: DeviceNode,
  log: KernelLog,
  failure: Failure,
): Failure | undefined {
  // A failure with a fix of its own has a known cause already.
  if (failure.fix) return undefined;
  const explained = attempt(() => {
    const records = log.read();
    if (records.length === 0) return undefined;
    return withLogEvidence(failure, cameraPathOf(system, video), records);
  });
  return explained.ok ? explained.value : undefined;
}
