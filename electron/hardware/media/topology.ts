// Reads the entities and links of the media devices. Opening a media node runs no driver code.
import { readString } from '../abi/ioctl';
import * as abi from '../abi/media';
import { Errno } from '../system/errno';
import type { CallList } from '../system/steps';
import type { System } from '../system/system';
import { nodeNumbered, padWith, type Entity, type MediaDevice } from './entity';
import { enumerateEntities } from './enumerate-entities';

export const MEDIA_DEVICES = '/sys/bus/media/devices';

/**
 * The four arrays of `struct media_v2_topology`. Each row has the offset of the count, the offset
 * of the pointer, and the size of one element.
 */
const LISTS = [
  [abi.TOPOLOGY.num_entities, abi.TOPOLOGY.ptr_entities, abi.ENTITY.sizeof],
  [abi.TOPOLOGY.num_interfaces, abi.TOPOLOGY.ptr_interfaces, abi.INTERFACE.sizeof],
  [abi.TOPOLOGY.num_pads, abi.TOPOLOGY.ptr_pads, abi.PAD.sizeof],
  [abi.TOPOLOGY.num_links, abi.TOPOLOGY.ptr_links, abi.LINK.sizeof],
] as const;

/**
 * Opens each node for one MEDIA_IOC_G_TOPOLOGY. An entry is null if the kernel lacks that ioctl,
 * and undefined after any other failure.
 */
function askEach(
  system: System,
  calls: { node: string; argument: Buffer }[],
  pointers: number[] = [],
): (Buffer | null | undefined)[] {
  const request = abi.MEDIA_IOC_G_TOPOLOGY;
  const callLists = calls.map(({ node, argument }): CallList => ({
    steps: [
      { op: 'open', path: node },
      { op: 'ioctl', request, argument, shape: { pointers } },
    ],
  }));
  return system.executor.runAll(callLists).map((outcomes) => {
    if ('cause' in outcomes) return undefined;
    if (outcomes.result(1) === -Errno.ENOTTY) return null;
    return outcomes.result(1) === 0 ? outcomes.data(1) : undefined;
  });
}

/**
 * Returns the byte offsets of the entity, interface, pad and link arrays in a buffer that begins
 * with `struct media_v2_topology`. The last element is the buffer's total size.
 */
function startsOf(counts: Buffer): number[] {
  let end = abi.TOPOLOGY.sizeof;
  return [end, ...LISTS.map(([countAt, , size]) => (end += counts.readUInt32LE(countAt) * size))];
}

function withRoomFor(counts: Buffer): Buffer {
  const starts = startsOf(counts);
  const argument = Buffer.concat([counts], starts.at(-1));
  LISTS.forEach(([, pointerAt], list) => argument.writeUInt32LE(starts[list]!, pointerAt));
  return argument;
}

/** Splits each topology array into its structs. The graph may have shrunk since it was counted. */
function listsIn(topology: Buffer, counts: Buffer): Buffer[][] {
  const starts = startsOf(counts);
  return LISTS.map(([countAt, , size], list) =>
    Array.from({ length: topology.readUInt32LE(countAt) }, (_, index) =>
      topology.subarray(starts[list]! + index * size, starts[list]! + (index + 1) * size),
    ),
  );
}

function byId<T>(structs: Buffer[], describe: (struct: Buffer) => T): Map<number, T> {
  return new Map(structs.map((struct) => [struct.readUInt32LE(abi.ENTITY.id), describe(struct)]));
}

function joinEntities(system: System, lists: Buffer[][]): Entity[] {
  const [entityStructs = [], interfaceStructs = [], padStructs = [], links = []] = lists;
  const entities = byId(entityStructs, (struct): Entity => ({
    id: struct.readUInt32LE(abi.ENTITY.id),
    name: readString(struct, abi.ENTITY.name, abi.ENTITY_NAME_LENGTH),
    isSensor: struct.readUInt32LE(abi.ENTITY.function) === abi.MEDIA_ENT_F_CAM_SENSOR,
    pads: [],
    inputs: [],
  }));
  system.executor.prefetch();
  const nodes = byId(interfaceStructs, (struct) =>
    nodeNumbered(system, struct, abi.INTERFACE['devnode.major']),
  );
  // Older kernels report no pad index, so count the pads. An entity's pads are listed in order.
  const pads = byId(padStructs, (struct) => {
    const entity = entities.get(struct.readUInt32LE(abi.PAD.entity_id));
    const pad = padWith(struct.readUInt32LE(abi.PAD.flags));
    return entity && { entity, index: entity.pads.push(pad) - 1 };
  });
  // IDs are unique across pads, entities and interfaces, so a link's IDs show what kind it is.
  for (const link of links) {
    const source = link.readUInt32LE(abi.LINK.source_id);
    const sink = link.readUInt32LE(abi.LINK.sink_id);
    const isEnabled = (link.readUInt32LE(abi.LINK.flags) & abi.MEDIA_LNK_FL_ENABLED) !== 0;
    const [from, to, sinkEntity] = [pads.get(source), pads.get(sink), entities.get(sink)];
    if (from)
      to?.entity.inputs.push({ entity: from.entity, isEnabled, pads: [from.index, to.index] });
    // Keep the first device node linked to an entity, which is its own. On i.MX8, a
    // memory-to-memory node is linked to the same entity later.
    else if (sinkEntity && nodes.has(source)) sinkEntity.node ??= nodes.get(source);
    else if (sinkEntity) entities.get(source)?.inputs.push({ entity: sinkEntity, isEnabled });
  }
  return [...entities.values()];
}

export function mediaNodes(system: System): string[] {
  return system.list(MEDIA_DEVICES).map((name) => `/dev/${name}`);
}

/**
 * Reads the topology of every media device, leaving out any that fails. The first ioctl gets the
 * sizes of the arrays, and the second fills them.
 */
export function readMediaDevices(system: System): MediaDevice[] {
  const nodes = mediaNodes(system);
  const empty = Buffer.alloc(abi.TOPOLOGY.sizeof);
  const answers = askEach(
    system,
    nodes.map((node) => ({ node, argument: empty })),
  );
  const enumerated = nodes.flatMap((node, at) => {
    const entities = answers[at] === null ? enumerateEntities(system, node) : undefined;
    return entities ? { node, entities } : [];
  });
  const counted = answers.flatMap((counts, at) =>
    counts ? { node: nodes[at]!, counts, argument: withRoomFor(counts) } : [],
  );
  const pointers = LISTS.map(([, pointerAt]) => pointerAt);
  const devices = askEach(system, counted, pointers).flatMap((topology, at) => {
    const { node, counts } = counted[at]!;
    return topology ? { node, entities: joinEntities(system, listsIn(topology, counts)) } : [];
  });
  return [...devices, ...enumerated];
}

/** The index of the first source pad of the sub-device at `node`, which has a sensor's picture. */
export function firstSourcePad(system: System, node: string): number {
  const entities = readMediaDevices(system).flatMap((device) => device.entities);
  const pads = entities.find((entity) => entity.node === node)?.pads ?? [];
  return Math.max(
    pads.findIndex(({ isSink }) => !isSink),
    0,
  );
}
