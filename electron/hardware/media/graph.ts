// Finds the media entities that are upstream of a video node.
import type { Entity, MediaDevice } from './entity';
import { readMediaDevices } from './topology';
import type { System } from '../system/system';

/** The graphs of all media devices, read on first use. An unreadable device is left out. */
export class MediaGraph {
  private devices?: MediaDevice[];

  constructor(private readonly system: System) {}

  /** All entities of the media device that has this node. */
  entitiesWith(node: string): Entity[] {
    this.devices ??= readMediaDevices(this.system);
    return this.devices.flatMap(({ entities }) =>
      entities.some((entity) => entity.node === node) ? entities : [],
    );
  }

  /** The entities upstream of a node. `enabledOnly` follows only the links that are enabled. */
  upstreamOf(node: string, enabledOnly = false): Entity[] {
    const found = new Set(this.entitiesWith(node).filter((entity) => entity.node === node));
    // Iterating over a Set also visits the items added meanwhile, so this walks the whole graph.
    for (const { inputs } of found) {
      for (const { entity, isEnabled } of inputs) if (isEnabled || !enabledOnly) found.add(entity);
    }
    return [...found].filter((entity) => entity.node !== node);
  }
}
