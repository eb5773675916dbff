// Reads a media graph with the two ioctls that kernels before 4.6 have in place of G_TOPOLOGY.
import { readString, structWith } from '../abi/ioctl';
import * as abi from '../abi/media';
import { Errno } from '../system/errno';
import type { System } from '../system/system';
import { nodeNumbered, padWith, type Entity } from './entity';

const { ENTITY_DESC, PAD_DESC, LINK_DESC } = abi;

/** The entities' `media_entity_desc` structs. Undefined if the enumeration fails. */
function describeAll(system: System, descriptor: number): Buffer[] | undefined {
  const structs: Buffer[] = [];
  for (let id = 0; ; id = structs.at(-1)!.readUInt32LE(ENTITY_DESC.id)) {
    const next = (id | abi.MEDIA_ENT_ID_FLAG_NEXT) >>> 0;
    const struct = structWith(ENTITY_DESC.sizeof, { [ENTITY_DESC.id]: next });
    const result = system.ioctl(descriptor, abi.MEDIA_IOC_ENUM_ENTITIES, struct);
    if (result < 0) return result === -Errno.EINVAL ? structs : undefined;
    structs.push(struct);
  }
}

/** Reads an entity's pads, and the links that leave it. Undefined if the ioctl fails. */
function padsAndLinks(
  system: System,
  descriptor: number,
  entity: Buffer,
): { pads: Buffer[]; links: Buffer[] } | undefined {
  const { request, layout } = abi.linksEnumeration(system.pointerSize);
  const padCount = entity.readUInt16LE(ENTITY_DESC.pads);
  const linkCount = entity.readUInt16LE(ENTITY_DESC.links);
  const linksAt = layout.sizeof + padCount * PAD_DESC.sizeof;
  const struct = structWith(linksAt + linkCount * LINK_DESC.sizeof, {
    [layout.entity]: entity.readUInt32LE(ENTITY_DESC.id),
    [layout.pads]: layout.sizeof,
    [layout.links]: linksAt,
  });
  const pointers = [layout.pads, layout.links];
  if (system.ioctl(descriptor, request, struct, { pointers }) < 0) return undefined;
  const cut = (start: number, length: number, size: number): Buffer[] =>
    Array.from({ length }, (_, index) => struct.subarray(start + index * size));
  return {
    pads: cut(layout.sizeof, padCount, PAD_DESC.sizeof),
    links: cut(linksAt, linkCount, LINK_DESC.sizeof),
  };
}

function readEntities(system: System, descriptor: number): Entity[] | undefined {
  const structs = describeAll(system, descriptor);
  const entities = new Map<number, Entity>();
  const links: Buffer[] = [];
  for (const struct of structs ?? []) {
    const own = padsAndLinks(system, descriptor, struct);
    if (!own) return undefined;
    const id = struct.readUInt32LE(ENTITY_DESC.id);
    entities.set(id, {
      id,
      name: readString(struct, ENTITY_DESC.name, ENTITY_DESC.type - ENTITY_DESC.name),
      node: nodeNumbered(system, struct, ENTITY_DESC['dev.major']),
      isSensor: struct.readUInt32LE(ENTITY_DESC.type) === abi.MEDIA_ENT_F_CAM_SENSOR,
      pads: own.pads.map((pad) => padWith(pad.readUInt32LE(PAD_DESC.flags))),
      inputs: [],
    });
    links.push(...own.links);
  }
  for (const link of links) {
    const entity = entities.get(link.readUInt32LE(LINK_DESC['source.entity']));
    const isEnabled = (link.readUInt32LE(LINK_DESC.flags) & abi.MEDIA_LNK_FL_ENABLED) !== 0;
    const from = link.readUInt16LE(LINK_DESC['source.index']);
    const to = link.readUInt16LE(LINK_DESC['sink.index']);
    const sink = entities.get(link.readUInt32LE(LINK_DESC['sink.entity']));
    if (entity) sink?.inputs.push({ entity, isEnabled, pads: [from, to] });
  }
  return structs && [...entities.values()];
}

/** Returns the entities of a media node, or undefined if it cannot be read. */
export function enumerateEntities(system: System, node: string): Entity[] | undefined {
  const descriptor = system.open(node);
  if (descriptor < 0) return undefined;
  try {
    return readEntities(system, descriptor);
  } finally {
    system.close(descriptor);
  }
}
