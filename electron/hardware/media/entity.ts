// The parts of a media graph, whichever ioctls they were read with.
import * as abi from '../abi/media';
import { baseName } from '../sysfs/nodes';
import type { System } from '../system/system';

export interface Entity {
  id: number;
  name: string;
  /** The path of the entity's video or sub-device node, if it has one. */
  node?: string;
  isSensor: boolean;
  pads: { isSink: boolean; mustConnect: boolean }[];
  /**
   * The links into this entity. An entry without `pads` is an ancillary link, such as a sensor's
   * lens or flash.
   */
  inputs: { entity: Entity; isEnabled: boolean; pads?: [from: number, to: number] }[];
}

export interface MediaDevice {
  node: string;
  entities: Entity[];
}

export function padWith(flags: number): Entity['pads'][number] {
  return {
    isSink: (flags & abi.MEDIA_PAD_FL_SINK) !== 0,
    mustConnect: (flags & abi.MEDIA_PAD_FL_MUST_CONNECT) !== 0,
  };
}

/** Returns the path of the device node whose major number, and then its minor, are at `at`. */
export function nodeNumbered(system: System, struct: Buffer, at: number): string | undefined {
  const numbers = `${struct.readUInt32LE(at)}:${struct.readUInt32LE(at + 4)}`;
  const folder = system.resolve(`/sys/dev/char/${numbers}`);
  return folder && `/dev/${baseName(folder)}`;
}
