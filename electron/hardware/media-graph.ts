// What feeds each video node. Opening a media node runs no code of its driver.
import { readString } from './abi/ioctl';
import * as abi from './abi/media';
import { baseName } from './sysfs';
import type { System } from './system';

export const MEDIA_DEVICES = '/sys/bus/media/devices';

export interface Entity {
  name: string;
  /** Its video or sub-device node. */
  node?: string;
  /** What sends data to it, and a sensor's lens and flash. */
  inputs: { entity: Entity; isEnabled: boolean }[];
}

/** In the order of the struct: where its count and its pointer are, and the size of one. */
const LISTS = [
  [abi.TOPOLOGY.num_entities, abi.TOPOLOGY.ptr_entities, abi.ENTITY.sizeof],
  [abi.TOPOLOGY.num_interfaces, abi.TOPOLOGY.ptr_interfaces, abi.INTERFACE.sizeof],
  [abi.TOPOLOGY.num_pads, abi.TOPOLOGY.ptr_pads, abi.PAD.sizeof],
  [abi.TOPOLOGY.num_links, abi.TOPOLOGY.ptr_links, abi.LINK.sizeof],
] as const;

/** The structs of each list. The first call counts them, and the second fills them in. */
function askTopology(system: System, descriptor: number): Buffer[][] | undefined {
  const counts = Buffer.alloc(abi.TOPOLOGY.sizeof);
  if (system.ioctl(descriptor, abi.MEDIA_IOC_G_TOPOLOGY, counts) < 0) return undefined;
  let end = counts.length;
  const starts = LISTS.map(([countAt, pointerAt, size]) => {
    const start = end;
    end += counts.readUInt32LE(countAt) * size;
    counts.writeUInt32LE(start, pointerAt);
    return start;
  });
  const topology = Buffer.from(new ArrayBuffer(end));
  counts.copy(topology);
  const pointers = LISTS.map(([, pointerAt]) => pointerAt);
  if (system.ioctl(descriptor, abi.MEDIA_IOC_G_TOPOLOGY, topology, { pointers }) < 0)
    return undefined;
  return LISTS.map(([countAt, , size], list) =>
    Array.from({ length: topology.readUInt32LE(countAt) }, (_, index) =>
      topology.subarray(starts[list]! + index * size, starts[list]! + (index + 1) * size),
    ),
  );
}

function byId<T>(structs: Buffer[], describe: (struct: Buffer) => T): Map<number, T> {
  return new Map(structs.map((struct) => [struct.readUInt32LE(abi.ENTITY.id), describe(struct)]));
}

function linkOf(struct: Buffer): string {
  const major = struct.readUInt32LE(abi.INTERFACE['devnode.major']);
  const minor = struct.readUInt32LE(abi.INTERFACE['devnode.minor']);
  return `/sys/dev/char/${major}:${minor}`;
}

function nodeOf(system: System, struct: Buffer): string | undefined {
  const folder = system.resolve(linkOf(struct));
  return folder && `/dev/${baseName(folder)}`;
}

function joinEntities(system: System, lists: Buffer[][]): Entity[] {
  const [entityStructs = [], interfaceStructs = [], padStructs = [], links = []] = lists;
  const entities = byId(entityStructs, (struct): Entity => ({
    name: readString(struct, abi.ENTITY.name, abi.ENTITY_NAME_LENGTH),
    inputs: [],
  }));
  system.board?.lookAhead(interfaceStructs.map(linkOf));
  const nodes = byId(interfaceStructs, (struct) => nodeOf(system, struct));
  const owners = byId(padStructs, (struct) => entities.get(struct.readUInt32LE(abi.PAD.entity_id)));
  // Ids are unique across the lists, so the ends of a link tell its kind.
  for (const link of links) {
    const source = link.readUInt32LE(abi.LINK.source_id);
    const sink = link.readUInt32LE(abi.LINK.sink_id);
    const isEnabled = (link.readUInt32LE(abi.LINK.flags) & abi.MEDIA_LNK_FL_ENABLED) !== 0;
    const [sender, sinkEntity] = [owners.get(source), entities.get(sink)];
    if (sender) owners.get(sink)?.inputs.push({ entity: sender, isEnabled });
    else if (sinkEntity && nodes.has(source)) sinkEntity.node = nodes.get(source);
    else if (sinkEntity) entities.get(source)?.inputs.push({ entity: sinkEntity, isEnabled });
  }
  return [...entities.values()];
}

function readEntities(system: System): Entity[] {
  return system.list(MEDIA_DEVICES).flatMap((name) => {
    const descriptor = system.open(`/dev/${name}`);
    if (descriptor < 0) return [];
    try {
      return joinEntities(system, askTopology(system, descriptor) ?? []);
    } finally {
      system.close(descriptor);
    }
  });
}

/** The graphs of all media devices, read when first needed. One that cannot be read is empty. */
export class MediaGraph {
  private entities?: Entity[];

  constructor(private readonly system: System) {}

  /** All that can feed a node, or with `enabledOnly` all that does. */
  upstreamOf(node: string, enabledOnly = false): Entity[] {
    this.entities ??= readEntities(this.system);
    const found = new Set(this.entities.filter((entity) => entity.node === node));
    // A set's loop also visits what is added to it.
    for (const { inputs } of found) {
      for (const { entity, isEnabled } of inputs) if (isEnabled || !enabledOnly) found.add(entity);
    }
    return [...found].filter((entity) => entity.node !== node);
  }
}
