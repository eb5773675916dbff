// Works out which formats to set so that every link of a pipeline agrees, and how to take them back.
import { refusal } from '../../base/failure';
import type {
  Pad,
  PadFormat,
  PadSetting,
  Pipeline,
  PipelineEntity,
  PipelineLink,
} from '../../model/pipeline/schema';
import {
  describeSize,
  describeSizeRange,
  type FormatChange,
  type FormatPlan,
  type FormatWish,
  type FrameSize,
  type SizeRange,
} from '../../model/pipeline/set-up';
import { enabledLinks, inStreamOrder, upstreamOf } from '../../model/pipeline/walk';
import { checkPipeline } from './check';
import { describePadFormat, entityNamed, padAt } from './describe';

/** The questions that a plan asks the drivers. None of them changes the device. */
export interface FormatQuestions {
  /** False for a read-only sub-device, whose format follows that of the video node. */
  isSettable(entity: PipelineEntity): boolean;
  /** Returns the formats that all the entity's pads would have if one pad were given `format`. */
  tryFormat(entity: PipelineEntity, pad: number, format: PadFormat): Pad['format'][];
  /** Lists a pad's bus codes, or a video node's pixel formats for the bus code that arrives. */
  codes(entity: PipelineEntity, pad: number, arriving?: string): string[];
  sizes(entity: PipelineEntity, pad: number, code: string): SizeRange[];
}

type End = PipelineLink['from'];
type Plan = Omit<FormatPlan, 'links' | 'undo'>;

function isSame(a: PadFormat | undefined, b: PadFormat | undefined): boolean {
  return (a && describePadFormat(a)) === (b && describePadFormat(b));
}

function requireListed(wanted: string, listed: string[], owner: string): string {
  const found = listed.find((each) => each.trim() === wanted.trim());
  if (found !== undefined) return found;
  const cure = listed.length > 0 ? `It lists ${listed.join(', ')}.` : 'It lists none.';
  throw refusal(`${owner} does not offer the format ${wanted}`, cure);
}

function requireListedSize(size: FrameSize, listed: SizeRange[], owner: string): void {
  const holds = ({ least, most }: SizeRange): boolean =>
    (['width', 'height'] as const).every(
      (side) => least[side] <= size[side] && size[side] <= most[side],
    );
  if (listed.length > 0 && !listed.some(holds))
    throw refusal(
      `${owner} does not offer the size ${describeSize(size)}`,
      `It lists ${listed.map(describeSizeRange).join(', ')}.`,
    );
}

/** Finds the output pad of the sensor that feeds `goal`, if there is just one and it can be set. */
function sensorPad(pipeline: Pipeline, goal: string, questions: FormatQuestions): End | undefined {
  const path = upstreamOf(pipeline, [goal]);
  const links = enabledLinks(pipeline).filter(({ to }) => path.includes(to.entity));
  const outputs = links
    .map(({ from }) => from)
    .filter((end) => !links.some(({ to }) => to.entity === end.entity))
    .filter((end) => entityNamed(pipeline, end.entity).kind === 'subdev')
    .filter((end) => padAt(pipeline, end)?.format)
    // A sensor with a second output, for embedded data, has the image on its first.
    .sort((a, b) => a.pad - b.pad);
  if (new Set(outputs.map(({ entity }) => entity)).size !== 1) return undefined;
  return questions.isSettable(entityNamed(pipeline, outputs[0]!.entity)) ? outputs[0] : undefined;
}

/** A copy of a pipeline on which formats are tried, from the sensor towards the video nodes. */
class Draft {
  readonly pipeline: Pipeline;
  readonly changes: FormatChange[] = [];
  /** The pixel formats that the goal node offers for what reaches it. */
  fourccs: string[] = [];

  constructor(
    private readonly original: Pipeline,
    private readonly goal: PipelineEntity,
    private readonly questions: FormatQuestions,
  ) {
    this.pipeline = structuredClone(original);
  }

  formatAt(end: End): PadFormat {
    return padAt(this.pipeline, end)!.format!;
  }

  set(end: End, wanted: Partial<PadFormat>): void {
    const entity = entityNamed(this.pipeline, end.entity);
    const before = this.formatAt(end);
    // The driver chooses the stride and the buffer size anew.
    const format = { ...before, ...wanted, stride: undefined, imageBytes: undefined };
    if (isSame(format, before)) return;
    const answers = this.questions.tryFormat(entity, end.pad, format);
    entity.pads.forEach((pad, index) => (pad.format = answers[index] ?? pad.format));
    this.changes.push({ ...end, format, before, accepted: this.formatAt(end) });
  }

  /** Gives each link's sink the format of its source. */
  carry(fourcc: string | undefined): void {
    const { pipeline, goal, questions } = this;
    const checked = (): ReturnType<typeof checkPipeline> => checkPipeline(pipeline, goal.node);
    const links = checked().links.flatMap(({ link, isChecked }) => (isChecked ? link : []));
    for (const name of inStreamOrder(pipeline)) {
      const entity = entityNamed(pipeline, name);
      for (const link of links.filter(({ to }) => to.entity === name)) {
        const sent = this.formatAt(link.from);
        const sink = padAt(pipeline, link.to)!;
        if (entity.followsLinks) sink.takes = questions.codes(entity, 0, sent.code);
        const finding = checked().links.find((each) => each.link === link)?.finding;
        // A difference that the driver may allow is left alone, unless this plan has caused it.
        const isNew = !isSame(sent, padAt(this.original, link.from)!.format);
        const mustFollow = finding && (!finding.isDoubtful || isNew);
        const wanted = mustFollow ? sent : sink.format!;
        if (name === goal.name) this.setGoal(wanted, fourcc);
        else if (entity.kind === 'video') this.setNode(name, wanted, sink.takes);
        else if (mustFollow && questions.isSettable(entity)) this.set(link.to, sent);
      }
    }
  }

  setGoal(wanted: PadFormat, fourcc: string | undefined): void {
    const { name, node = name } = this.goal;
    const entity = entityNamed(this.pipeline, name);
    const { takes } = entity.pads[0]!;
    this.fourccs = takes ?? this.questions.codes(entity, 0);
    const chosen = fourcc === undefined ? takes : [requireListed(fourcc, this.fourccs, node)];
    this.setNode(name, wanted, chosen);
  }

  /** Sets a video node, and keeps its pixel format if that is among `fourccs`. */
  private setNode(entity: string, wanted: PadFormat, fourccs: string[] = []): void {
    const end = { entity, pad: 0 };
    const { code } = this.formatAt(end);
    this.set(end, { ...wanted, code: fourccs.includes(code) ? code : (fourccs[0] ?? code) });
  }
}

function planForNode(draft: Draft, goal: End, wish: FormatWish, ask: FormatQuestions): Plan {
  const entity = entityNamed(draft.pipeline, goal.entity);
  const source = entity.node!;
  if (wish.code !== undefined)
    throw refusal(`${source} has no sensor whose bus code can be set`, 'Choose its pixel format.');
  const fourccs = entity.pads[0]!.takes ?? ask.codes(entity, 0);
  const fourcc =
    wish.fourcc === undefined ? undefined : requireListed(wish.fourcc, fourccs, source);
  const sizes = ask.sizes(entity, 0, fourcc ?? draft.formatAt(goal).code);
  if (wish.size) requireListedSize(wish.size, sizes, source);
  if (wish.size ?? fourcc) draft.setGoal({ ...draft.formatAt(goal), ...wish.size }, fourcc);
  else draft.carry(undefined);
  const { code, width, height } = draft.formatAt(goal);
  return {
    choices: { source, codes: [], sizes, fourccs },
    chosen: { size: { width, height }, fourcc: code },
    changes: draft.changes,
    predicted: draft.pipeline,
  };
}

/**
 * Plans the formats for the pipeline that feeds `node`, side branches included. If a later entity
 * refuses the sensor's bus code, and the user has chosen none, the sensor gets one that both list.
 */
export function planFormats(
  pipeline: Pipeline,
  node: string,
  wish: FormatWish,
  questions: FormatQuestions,
): Plan {
  const goal = pipeline.entities.find((entity) => entity.node === node);
  if (!goal?.pads[0]?.format) throw refusal(`The format of ${node} cannot be read`, goal?.error);
  const goalPad = { entity: goal.name, pad: 0 };
  const draft = new Draft(pipeline, goal, questions);
  const output = sensorPad(pipeline, goal.name, questions);
  if (!output) return planForNode(draft, goalPad, wish, questions);

  const sensor = entityNamed(pipeline, output.entity);
  const codes = questions.codes(sensor, output.pad);
  const code =
    wish.code === undefined
      ? draft.formatAt(output).code
      : requireListed(wish.code, codes, sensor.name);
  const sizes = questions.sizes(sensor, output.pad, code);
  if (wish.size) requireListedSize(wish.size, sizes, sensor.name);
  draft.set(output, { code, ...wish.size });

  if (wish.code === undefined) {
    const common = commonCode(draft, goal, code, codes, questions);
    if (common) return planFormats(pipeline, node, { ...wish, code: common }, questions);
  }
  draft.carry(wish.fourcc);
  const sent = draft.formatAt(output);
  return {
    choices: { source: sensor.name, codes, sizes, fourccs: draft.fourccs },
    chosen: {
      code: sent.code,
      size: { width: sent.width, height: sent.height },
      fourcc: draft.formatAt(goalPad).code,
    },
    changes: draft.changes,
    predicted: draft.pipeline,
  };
}

/** If a sub-device refuses the sensor's `code`, returns one of the sensor's `codes` that it takes. */
function commonCode(
  { pipeline }: Draft,
  goal: PipelineEntity,
  code: string,
  codes: string[],
  questions: FormatQuestions,
): string | undefined {
  const trial = new Draft(pipeline, goal, questions);
  trial.carry(undefined);
  const refused = trial.changes.find(
    ({ format, accepted }) => format.code === code && accepted.code !== code,
  );
  if (!refused) return undefined;
  const taken = questions.codes(entityNamed(pipeline, refused.entity), refused.pad);
  return [refused.before.code, ...taken].find((each) => each !== code && codes.includes(each));
}

/**
 * Returns the settings that turn `now` back into `earlier`. Setting a sink pad resets an entity's
 * other pads, so each changed entity gets all of its pads again, the sinks first.
 */
export function settingsToRestore(earlier: Pipeline, now: Pipeline): PadSetting[] {
  const settingsOf = ({ name, pads }: PipelineEntity): PadSetting[] =>
    [true, false].flatMap((wantsSink) =>
      pads.flatMap(({ isSink, format, crop, compose }, pad) =>
        format && isSink === wantsSink ? { entity: name, pad, format, crop, compose } : [],
      ),
    );
  return inStreamOrder(earlier).flatMap((name) => {
    const [was, is] = [earlier, now].map(({ entities }) =>
      entities.filter((each) => each.name === name).flatMap(settingsOf),
    );
    return JSON.stringify(was) === JSON.stringify(is) ? [] : was!;
  });
}
