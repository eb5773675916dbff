// Plans and sets the links and formats along the pipeline that feeds a video node.
import { describeLink, entityNamed } from '@shared/analysis/pipeline/describe';
import {
  planFormats,
  settingsToRestore,
  type FormatQuestions,
} from '@shared/analysis/pipeline/plan-formats';
import { planLinks } from '@shared/analysis/pipeline/plan-links';
import { attempt, refusal } from '@shared/base/failure';
import { busCodeNumber } from '@shared/model/pipeline/bus-codes';
import type {
  PadSetting,
  Pipeline,
  PipelineEntity,
  PipelineLink,
} from '@shared/model/pipeline/schema';
import type {
  FormatChange,
  FormatOutcome,
  FormatPlan,
  FormatWish,
  PipelineSettings,
} from '@shared/model/pipeline/set-up';
import { isSameLink } from '@shared/model/pipeline/walk';
import { linksOf } from '../../hardware/media/read-pipeline';
import { setLink } from '../../hardware/media/set-link';
import { readMediaDevices } from '../../hardware/media/topology';
import type { Descriptors } from '../../hardware/system/descriptors';
import type { Step } from '../../hardware/system/steps';
import {
  captureKindOf,
  fourccsFor,
  padFormatOf,
  readNodeFormat,
  type NodeKind,
} from '../../hardware/v4l2/node-format';
import { PadReader } from '../../hardware/v4l2/pad-formats';
import { saveNode, savePad } from '../../hardware/v4l2/saved-formats';
import * as formats from '../../hardware/v4l2/set-formats';
import type { CaptureNodes } from './capture-nodes';

type Work<T> = (open: formats.OpenEntity, kind: NodeKind | undefined) => T;

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function undoOf(switched: PipelineLink[], earlier: Pipeline, later: Pipeline): PipelineSettings {
  return {
    links: switched.map((link) => ({ ...link, isEnabled: !link.isEnabled })).reverse(),
    settings: settingsToRestore(earlier, later),
  };
}

function setNode(open: formats.OpenEntity, kind: NodeKind, setting: PadSetting): FormatChange[] {
  const present = readNodeFormat(open.system, open.descriptor, kind);
  if (typeof present === 'number') throw refusal(`The format of ${open.name} cannot be read`);
  const before = padFormatOf(present);
  if (isSame(before, setting.format)) return [];
  const accepted = formats.setNodeFormat(open, kind, setting.format, { isTrial: false });
  return [{ ...setting, before, accepted }];
}

/** Sets what differs of a pad's format and rectangles, in the order that the V4L2 API requires. */
function setPad(open: formats.OpenEntity, isSink: boolean, setting: PadSetting): FormatChange[] {
  const { pad } = setting;
  const reader = new PadReader(open.system, open.descriptor);
  const before = reader.all(pad);
  const order = isSink
    ? (['format', 'crop', 'compose'] as const)
    : (['crop', 'compose', 'format'] as const);
  let now = before;
  for (const part of order) {
    if (setting[part] === undefined || isSame(setting[part], now[part])) continue;
    if (part === 'format') formats.setPadFormat(open, pad, setting.format);
    else formats.setRectangle(open, pad, part, setting[part]);
    now = reader.all(pad);
  }
  return now === before ? [] : [{ ...setting, before: before.format!, accepted: now.format! }];
}

export class Formats {
  private readonly questions: FormatQuestions = {
    isSettable: (entity) => !this.visit(entity, formats.isReadOnlySubdev),
    tryFormat: (entity, pad, format) =>
      this.visit(entity, (open, kind) =>
        kind
          ? [formats.setNodeFormat(open, kind, format, { isTrial: true })]
          : formats.tryPadFormat(open, entity.pads, pad, format),
      ),
    codes: (entity, pad, arriving) =>
      this.visit(entity, ({ system, descriptor }, kind) =>
        kind
          ? fourccsFor(system, descriptor, kind, arriving ? busCodeNumber(arriving) : 0)
          : (new PadReader(system, descriptor).codes(pad) ?? []),
      ),
    sizes: (entity, pad, code) =>
      this.visit(entity, (open, kind) =>
        kind ? formats.nodeSizes(open, code) : formats.padSizes(open, pad, code),
      ),
  };

  constructor(
    private readonly descriptors: Descriptors,
    private readonly nodes: CaptureNodes,
  ) {}

  plan(node: string, wish: FormatWish): FormatPlan {
    return this.holding(node, () => {
      const { links, pipeline } = planLinks(node, (switched) => this.read(node, switched));
      const plan = planFormats(pipeline, node, wish, this.questions);
      return { links, ...plan, undo: undoOf(links, pipeline, plan.predicted) };
    });
  }

  set(node: string, wanted: PipelineSettings): FormatOutcome {
    return this.holding(node, () => this.setUp(node, wanted));
  }

  /** Returns the steps that give these pads of `pipeline` their present formats again. */
  save(pipeline: Pipeline, pads: readonly PipelineLink['from'][]): Step[][] {
    return pads.map(({ entity: name, pad }) => {
      const entity = entityNamed(pipeline, name);
      return this.visit(entity, (open, kind) =>
        kind
          ? saveNode(open, entity.node!, kind)
          : savePad(open, entity.node!, pad, entity.pads[pad]!.isSink),
      );
    });
  }

  /** Keeps a node open throughout `work`, since some receivers reset the sensor at each open. */
  private holding<T>(node: string, work: () => T): T {
    return this.descriptors.visit(this.nodes.require(node).path, work);
  }

  private setUp(node: string, { links: wanted, settings }: PipelineSettings): FormatOutcome {
    // With all these links taken as on, the reading has the entities on both sides of each.
    const joined = wanted.map((link) => ({ ...link, isEnabled: true }));
    const earlier = this.read(node, joined);
    for (const { entity: name, pad } of settings) {
      if (!earlier.entities.some((each) => each.name === name && each.pads[pad]?.format))
        throw refusal(`${name} is no longer in the pipeline of ${node}, so no format was changed`);
    }
    for (const entity of earlier.entities) {
      if (entity.kind === 'video' && entity.pads[0]?.format)
        this.visit(entity, formats.requireNoBuffers);
    }
    const links: PipelineLink[] = [];
    const changes: FormatChange[] = [];
    const done = attempt(() => {
      for (const link of wanted) if (this.switchLink(earlier, link)) links.push(link);
      for (const setting of settings) {
        const entity = entityNamed(earlier, setting.entity);
        const made = this.visit(entity, (open, kind) =>
          kind
            ? setNode(open, kind, setting)
            : setPad(open, entity.pads[setting.pad]!.isSink, setting),
        );
        changes.push(...made);
      }
    });
    const pipeline = this.read(node, []);
    const undo = undoOf(links, earlier, joined.length > 0 ? this.read(node, joined) : pipeline);
    return { links, changes, failure: done.ok ? undefined : done.failure, undo, pipeline };
  }

  private read(node: string, switched: PipelineLink[]): Pipeline {
    return this.nodes.pipeline([node], { opens: true, switched });
  }

  /** Gives a link the state that it names. Returns false if it had that state already. */
  private switchLink({ device: path }: Pipeline, link: PipelineLink): boolean {
    const device = readMediaDevices(this.descriptors.system).find(({ node }) => node === path);
    const present = device && linksOf(device.entities).find(isSameLink(link));
    if (!present) throw refusal(`The link ${describeLink(link)} is no longer in the pipeline`);
    if (present.isEnabled === link.isEnabled) return false;
    setLink(this.descriptors, device, link);
    return true;
  }

  /** Runs `work` with the entity's node open. `kind` is set for a video node. */
  private visit<T>({ name, node, kind }: PipelineEntity, work: Work<T>): T {
    const { system } = this.descriptors;
    return this.descriptors.visit(node!, (descriptor) =>
      kind === 'video'
        ? work({ system, descriptor, name: node! }, captureKindOf(system, descriptor))
        : work({ system, descriptor, name }, undefined),
    );
  }
}
