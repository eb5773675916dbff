// The demo's media graph: its sensor, linked to its capture node.
import { structWith } from '../hardware/abi/ioctl';
import * as abi from '../hardware/abi/media';
import { Errno } from '../hardware/system/errno';
import { MEDIA_DEVICES } from '../hardware/media/topology';
import { V4L2_CLASS } from '../hardware/sysfs/nodes';
import type { DemoKernel } from './kernel';
import type { DemoCard } from './v4l2-core';

const { TOPOLOGY, ENTITY, INTERFACE, PAD, LINK, DEVICE_INFO } = abi;
const V4L2_MAJOR = 81;
const FIRST_ID = { entity: 10, interface: 20, pad: 30 };

interface End {
  name: string;
  /** The name of the entity's node in /dev. */
  entry: string;
}

function link(source: number, sink: number): Buffer {
  return structWith(LINK.sizeof, {
    [LINK.source_id]: source,
    [LINK.sink_id]: sink,
    [LINK.flags]: abi.MEDIA_LNK_FL_ENABLED,
  });
}

/**
 * Builds the four arrays of MEDIA_IOC_G_TOPOLOGY, each with the offsets of its count and its
 * pointer in struct media_v2_topology. `ends[0]` is the sensor.
 */
function listsOf(ends: End[]): [countAt: number, pointerAt: number, structs: Buffer[]][] {
  const entities = ends.map(({ name }, at) => {
    const role = at === 0 ? abi.MEDIA_ENT_F_CAM_SENSOR : 0;
    const struct = structWith(ENTITY.sizeof, {
      [ENTITY.id]: FIRST_ID.entity + at,
      [ENTITY.function]: role,
    });
    struct.write(name, ENTITY.name);
    return struct;
  });
  const interfaces = ends.map((_, at) =>
    structWith(INTERFACE.sizeof, {
      [INTERFACE.id]: FIRST_ID.interface + at,
      [INTERFACE['devnode.major']]: V4L2_MAJOR,
      [INTERFACE['devnode.minor']]: at,
    }),
  );
  const pads = ends.map((_, at) =>
    structWith(PAD.sizeof, {
      [PAD.id]: FIRST_ID.pad + at,
      [PAD.entity_id]: FIRST_ID.entity + at,
      [PAD.flags]: at === 0 ? 0 : abi.MEDIA_PAD_FL_SINK,
    }),
  );
  const links = ends.map((_, at) => link(FIRST_ID.interface + at, FIRST_ID.entity + at));
  return [
    [TOPOLOGY.num_entities, TOPOLOGY.ptr_entities, entities],
    [TOPOLOGY.num_interfaces, TOPOLOGY.ptr_interfaces, interfaces],
    [TOPOLOGY.num_pads, TOPOLOGY.ptr_pads, pads],
    [TOPOLOGY.num_links, TOPOLOGY.ptr_links, [...links, link(FIRST_ID.pad, FIRST_ID.pad + 1)]],
  ];
}

export function addMediaDevice(
  kernel: DemoKernel,
  card: DemoCard,
  parent: string,
  ends: [sensor: End, node: End],
): void {
  ends.forEach(({ entry }, minor) => {
    kernel.files.set(`${V4L2_CLASS}/${entry}/dev`, () => `${V4L2_MAJOR}:${minor}`);
    kernel.links.set(`/sys/dev/char/${V4L2_MAJOR}:${minor}`, `${V4L2_CLASS}/${entry}`);
  });
  kernel.links.set(`${MEDIA_DEVICES}/media0`, `${parent}/media0`);
  kernel.files.set(`${MEDIA_DEVICES}/media0/model`, () => card.card);
  kernel.devices.set('/dev/media0', (request, struct) => {
    if (request === abi.MEDIA_IOC_DEVICE_INFO) {
      struct.write(card.driver, DEVICE_INFO.driver);
      struct.write(card.card, DEVICE_INFO.model);
      struct.write(card.busInfo, DEVICE_INFO.bus_info);
      return 0;
    }
    if (request !== abi.MEDIA_IOC_G_TOPOLOGY) return -Errno.ENOTTY;
    for (const [countAt, pointerAt, structs] of listsOf(ends)) {
      struct.writeUInt32LE(structs.length, countAt);
      const start = struct.readUInt32LE(pointerAt);
      if (start > 0) Buffer.concat(structs).copy(struct, start);
    }
    return 0;
  });
}
