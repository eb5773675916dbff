// Finds the media entities that are upstream of a video node.
import type { Entity } from './entity';
import { readMediaDevices } from './topology';
import type { System } from '../system/system';

/** The graphs of all media devices, read on first use. An unreadable device is left out. */
export class MediaGraph {
  private entities?: Entity[];

  constructor(private readonly system: System) {}

  /** The entities upstream of a node. `enabledOnly` follows only the links that are enabled. */
  upstreamOf(node: string, enabledOnly = false): Entity[] {
    this.entities ??= readMediaDevices(this.system).flatMap(({ entities }) => entities);
    const found = new Set(this.entities.filter((entity) => entity.node === node));
    // Iterating over a Set also visits the items added meanwhile, so this walks the whole graph.
    for (const { inputs } of found) {
      for (const { entity, isEnabled } of inputs) if (isEnabled || !enabledOnly) found.add(entity);
    }
    return [...found].filter((entity) => entity.node !== node);
  }
}
