// Reads the formats of all media entities that are linked to some video nodes. Changes nothing.
import { attempt, describeFailure, FailureError } from '@shared/base/failure';
import { busCodeNumber } from '@shared/model/pipeline/bus-codes';
import { LEFT_CLOSED } from '@shared/model/pipeline/left-closed';
import type { Pad, Pipeline, PipelineEntity, PipelineLink } from '@shared/model/pipeline/schema';
import { connectedTo, isSameLink } from '@shared/model/pipeline/walk';
import { receiverOf } from '@shared/model/receivers/receivers';
import { readString } from '../abi/ioctl';
import { DEVICE_INFO, MEDIA_IOC_DEVICE_INFO } from '../abi/media';
import type { Descriptors } from '../system/descriptors';
import { Errno } from '../system/errno';
import { explainOpen } from '../system/explain';
import type { Entity, MediaDevice } from './entity';
import { mediaNodes, readMediaDevices } from './topology';
import { captureKindOf, fourccsFor, padFormatOf, readNodeFormat } from '../v4l2/node-format';
import { effectOfOpening } from '../v4l2/open-policy';
import { PadReader } from '../v4l2/pad-formats';
import { listNodes, type DeviceNode } from '../sysfs/nodes';

/**
 * Whether the entity is a source (a sensor, decoder or connector), or has one upstream through
 * enabled or disabled links.
 */
function hasSource(entity: Entity): boolean {
  const upstream = new Set([entity]);
  // Iterating over a Set also visits the items added meanwhile, so this walks the whole graph.
  for (const { inputs } of upstream)
    for (const input of inputs) if (input.pads) upstream.add(input.entity);
  return [...upstream].some(
    ({ node, pads }) => !node?.includes('video') && !pads.some(({ isSink }) => isSink),
  );
}

export function linksOf(entities: Entity[]): PipelineLink[] {
  return entities.flatMap(({ name, inputs }) =>
    inputs.flatMap(({ entity, isEnabled, pads }) =>
      pads
        ? {
            from: { entity: entity.name, pad: pads[0] },
            to: { entity: name, pad: pads[1] },
            isEnabled,
            hasSource: isEnabled ? undefined : hasSource(entity),
          }
        : [],
    ),
  );
}

function identify(
  descriptors: Descriptors,
  node: string,
): Pick<Pipeline, 'driver' | 'model' | 'busInfo'> {
  const struct = Buffer.alloc(DEVICE_INFO.sizeof);
  descriptors.visit(node, (descriptor) =>
    descriptors.system.ioctl(descriptor, MEDIA_IOC_DEVICE_INFO, struct),
  );
  return {
    driver: readString(struct, DEVICE_INFO.driver, 16),
    model: readString(struct, DEVICE_INFO.model, 32),
    busInfo: readString(struct, DEVICE_INFO.bus_info, 32),
  };
}

class FormatReader {
  readonly entities: PipelineEntity[];

  constructor(
    private readonly descriptors: Descriptors,
    entities: Entity[],
    private readonly links: PipelineLink[],
  ) {
    this.entities = entities.map(({ name, node, pads }) => ({
      name,
      node,
      kind: node === undefined || node.includes('subdev') ? 'subdev' : 'video',
      pads: pads.map(({ isSink, mustConnect }) => ({
        isSink,
        mustConnect: mustConnect || undefined,
      })),
    }));
  }

  /**
   * Reads the formats of all entities. Sub-device pads come first, because the queries for a sink
   * depend on the format that arrives at it. A video node that acts on an open is read only if
   * one of its driver's nodes is among `chosen`.
   */
  readAll(chosen: readonly DeviceNode[]): void {
    const { system } = this.descriptors;
    const others = listNodes(system).filter(
      ({ driver }) => !chosen.some((own) => own.driver === driver),
    );
    const subdevs = this.entities.filter(({ kind }) => kind === 'subdev');
    for (const entity of subdevs) {
      this.visit(entity, (descriptor) => {
        const reader = new PadReader(system, descriptor);
        entity.pads.forEach((pad, index) => Object.assign(pad, reader.all(index)));
      });
    }
    for (const entity of subdevs) this.readCodes(entity);
    for (const entity of this.entities.filter(({ kind }) => kind === 'video')) {
      const other = others.find(({ path }) => path === entity.node);
      const effect = other && effectOfOpening(other);
      if (effect) entity.error = `${LEFT_CLOSED}, since opening it ${effect}.`;
      else this.visit(entity, (descriptor) => this.readNode(entity, descriptor));
    }
  }

  private visit(entity: PipelineEntity, work: (descriptor: number) => void): void {
    const { node } = entity;
    if (node === undefined) return;
    const visited = attempt(() => this.descriptors.visit(node, work));
    if (!visited.ok) entity.error = describeFailure(visited.failure);
  }

  private arriving({ name }: PipelineEntity, pad: number): Pad['format'] {
    const { from } =
      this.links.find(({ to, isEnabled }) => isEnabled && to.entity === name && to.pad === pad) ??
      {};
    return from && this.entities.find((each) => each.name === from.entity)?.pads[from.pad]?.format;
  }

  /**
   * Lists the media bus codes that each sink pad accepts, but only if the pad's code differs from
   * that of its source. The list decides which end of the link should be changed.
   */
  private readCodes(entity: PipelineEntity): void {
    entity.pads.forEach((pad, index) => {
      const code = this.arriving(entity, index)?.code;
      if (code === undefined || !pad.format || code === pad.format.code) return;
      this.visit(
        entity,
        (descriptor) =>
          (pad.takes = new PadReader(this.descriptors.system, descriptor).codes(index)),
      );
    });
  }

  private readNode(entity: PipelineEntity, descriptor: number): void {
    const { system } = this.descriptors;
    const kind = captureKindOf(system, descriptor);
    const own = kind && readNodeFormat(system, descriptor, kind);
    const [pad] = entity.pads;
    if (!kind || !pad || typeof own !== 'object') return;
    pad.format = padFormatOf(own);
    const arriving = this.arriving(entity, 0);
    entity.followsLinks = kind.followsLinks || undefined;
    if (arriving && kind.followsLinks)
      pad.takes = fourccsFor(system, descriptor, kind, busCodeNumber(arriving.code));
  }
}

/** Makes one entity for each video node, for a card that has no media graph. */
function entitiesWithoutGraph(
  { system }: Descriptors,
  nodes: readonly DeviceNode[],
  devices: MediaDevice[],
): Entity[] {
  const unread = mediaNodes(system).find((node) => !devices.some((each) => each.node === node));
  // An unreadable media node may hold this card's graph, so do not report that there is none.
  if (unread !== undefined)
    throw new FailureError(
      system.mayUse(unread)
        ? { cause: `The media graph of ${unread} could not be read`, cure: 'See dmesg for why.' }
        : explainOpen(unread, Errno.EACCES),
    );
  const plain = { id: 0, isSensor: false, pads: [{ isSink: true, mustConnect: false }] };
  return nodes.map(({ name, path }) => ({ ...plain, name, node: path, inputs: [] }));
}

export interface PipelineReading {
  /** Those of the video nodes that may be opened, even if their driver acts on that. */
  chosen: readonly DeviceNode[];
  /** Links to take as being in this state, whichever they are really in. */
  switched?: readonly PipelineLink[];
}

export function readPipeline(
  descriptors: Descriptors,
  nodes: readonly DeviceNode[],
  { chosen, switched = [] }: PipelineReading,
): Pipeline {
  const isAsked = ({ node }: Entity): boolean => nodes.some(({ path }) => path === node);
  const devices = readMediaDevices(descriptors.system);
  const device = devices.find(({ entities }) => entities.some(isAsked));
  const all = device?.entities ?? entitiesWithoutGraph(descriptors, nodes, devices);
  const allLinks = linksOf(all).map((link) => switched.find(isSameLink(link)) ?? link);
  // On a receiver that waits for all its nodes, even a link far from the path stops the stream.
  const { waitsForAllNodes = false } = receiverOf(nodes[0]!);
  const asked = all.filter((each) => waitsForAllNodes || isAsked(each)).map(({ name }) => name);
  const names = new Set(connectedTo({ links: allLinks }, asked));
  const links = allLinks.filter(({ from, to }) => names.has(from.entity) || names.has(to.entity));
  const reader = new FormatReader(
    descriptors,
    all.filter(({ name }) => names.has(name)),
    links,
  );
  reader.readAll(chosen);
  const { driver, name: model } = nodes[0]!;
  const identity = device ? identify(descriptors, device.node) : { driver, model, busInfo: '' };
  return { device: device?.node, ...identity, entities: reader.entities, links };
}
