// Finds the link and format errors in a media pipeline that would make the kernel refuse to start a
// stream. Drivers may have further rules that are not checked here.
import type { Failure } from '../../base/failure';
import { count } from '../../base/text';
import type {
  PadFormat,
  Pipeline,
  PipelineEntity,
  PipelineLink,
} from '../../model/pipeline/schema';
import {
  connectedTo,
  enabledLinks,
  isRouter,
  surelyConnectedTo,
  upstreamOf,
} from '../../model/pipeline/walk';
import { receiverOf } from '../../model/receivers/receivers';
import { describeLink, describePadFormat, padAt } from './describe';
import { needsParameters, soleMissingLink, strayLinks } from './plan-links';
import { setFormatLine, setLinksLine } from './shell-lines';

export interface Finding {
  /**
   * The link at fault: one whose two formats disagree, or one that should be switched on or off.
   */
  link?: PipelineLink;
  problem: string;
  /** A shell command that fixes this link. It may move the mismatch on to the next link. */
  mend?: string;
  /** True if this problem might not stop the stream, so it is not counted as a mismatch. */
  isDoubtful?: boolean;
}

export interface CheckedLink {
  link: PipelineLink;
  isSideBranch: boolean;
  /** True if the formats at both ends of the link are known, and so could be compared. */
  isChecked: boolean;
  finding?: Finding;
}

export interface PipelineCheck {
  /** The enabled links, in order from the sensor to the video node, and then the side branches. */
  links: CheckedLink[];
  findings: Finding[];
  hasMismatch: boolean;
  verdict: string;
}

function differences(source: PadFormat, sink: PadFormat, fitsCode: boolean): string[] {
  const differs = {
    size: source.width !== sink.width || source.height !== sink.height,
    format: !fitsCode,
    field: source.field !== sink.field && sink.field !== 'none',
  };
  return Object.entries(differs).flatMap(([what, does]) => (does ? what : []));
}

function checkLink(
  pipeline: Pipeline,
  link: PipelineLink,
  receiver: PipelineEntity,
): Finding | undefined {
  const source = padAt(pipeline, link.from)!.format!;
  const { format, takes } = padAt(pipeline, link.to)!;
  const sink = format!;
  const isNode = receiver.kind === 'video';
  const fitsCode = isNode ? (takes?.includes(sink.code) ?? true) : source.code === sink.code;
  const different = differences(source, sink, fitsCode);
  if (different.length === 0) return undefined;
  const ends = `${describePadFormat(source)} is sent, but ${describePadFormat(sink)} is expected`;
  const problem = `${describeLink(link)} disagrees in ${different.join(' and ')}: ${ends}`;
  if (isNode) {
    const fourcc = fitsCode ? sink.code : takes![0];
    const mend =
      fourcc && setFormatLine(pipeline, { ...link.to, format: { ...source, code: fourcc } });
    const { nodeCheck } = receiverOf(pipeline);
    const isRefused = receiver.followsLinks
      ? nodeCheck !== 'lenient'
      : nodeCheck === 'size' && different.includes('size');
    return { link, problem, mend, isDoubtful: !isRefused };
  }
  const mend =
    takes && !takes.includes(source.code)
      ? setFormatLine(pipeline, { ...link.from, format: { ...source, code: sink.code } })
      : setFormatLine(pipeline, { ...link.to, format: source });
  return { link, problem, mend };
}

/**
 * Builds a problem report with the media-ctl command that enables one of `links`. A link that a
 * sensor or decoder can feed is preferred, since a receiver also has links for empty ports.
 */
function switchOn(pipeline: Pipeline, links: PipelineLink[], problem: string): Finding {
  const link = links.find(({ hasSource }) => hasSource) ?? links[0];
  const mend = link && setLinksLine(pipeline, [{ ...link, isEnabled: true }]);
  return { link, problem, mend };
}

function missingLinks(pipeline: Pipeline, receiver: PipelineEntity, isOnPath: boolean): Finding[] {
  const { name, pads } = receiver;
  const inputs = pipeline.links.filter(({ to }) => to.entity === name);
  const isOn = ({ isEnabled }: PipelineLink): boolean => isEnabled;
  if (isOnPath && inputs.length > 0 && !inputs.some(isOn))
    return [switchOn(pipeline, inputs, `Nothing feeds ${name}: every link to it is off`)];
  return pads.flatMap(({ mustConnect }, index) => {
    const own = pipeline.links.filter(({ from, to }) =>
      [from, to].some(({ entity, pad }) => entity === name && pad === index),
    );
    if (!mustConnect || own.some(isOn)) return [];
    if (!isRouter(pipeline, receiver))
      return switchOn(pipeline, own, `${name}:${index} must have a link that is on`);
    const problem = `${name}:${index} has no link that is on, so no route may use it`;
    return { ...switchOn(pipeline, own, problem), isDoubtful: true };
  });
}

/** Reports what a receiver that waits for all its linked nodes would wait for, besides `node`. */
function waitedFor(pipeline: Pipeline, node: string | undefined): Finding[] {
  const goal = pipeline.entities.find((entity) => node !== undefined && entity.node === node);
  if (!goal) return [];
  if (needsParameters(pipeline, goal)) {
    const problem = `${goal.name} gets frames only while a program such as libcamera sends parameters for each`;
    return [{ problem, isDoubtful: true }];
  }
  const stray = strayLinks(pipeline, goal);
  if (stray.length === 0) return [];
  const rule = `${pipeline.driver} starts the sensor only when every linked node streams`;
  const others = stray.length === 1 ? 'another link is' : `${stray.length} other links are`;
  const off = stray.map((link) => ({ ...link, isEnabled: false }));
  const problem = `${rule}, and ${others} on, as after libcamera has run`;
  return [{ link: stray[0], problem, mend: setLinksLine(pipeline, off) }];
}

function verdictOf(links: CheckedLink[], mismatches: number): string {
  if (mismatches > 0) return `${mismatches} ${mismatches === 1 ? 'mismatch' : 'mismatches'} found`;
  const unchecked = links.filter(({ isChecked }) => !isChecked).length;
  if (links.length === 0) return 'No mismatch found, since there is no link to check';
  return unchecked > 0
    ? `No mismatch found, but the formats of ${count(unchecked, 'link')} are unknown`
    : 'No mismatch found';
}

/**
 * Checks the pipeline that feeds a video node. With no `node`, checks every video node that has an
 * enabled link to it.
 */
export function checkPipeline(pipeline: Pipeline, node?: string): PipelineCheck {
  const { entities } = pipeline;
  const enabled = enabledLinks(pipeline);
  const isGoal = (entity: PipelineEntity): boolean =>
    node === undefined
      ? entity.kind === 'video' && enabled.some(({ to }) => to.entity === entity.name)
      : entity.node === node;
  // An excerpt of media-ctl's output may stop before the video nodes.
  const isExcerpt = node === undefined && !entities.some(({ kind }) => kind === 'video');
  const isLast = ({ name }: PipelineEntity): boolean =>
    enabled.some(({ to }) => to.entity === name) &&
    !enabled.some(({ from }) => from.entity === name);
  const goals = entities.filter(isExcerpt ? isLast : isGoal).map(({ name }) => name);
  const path = upstreamOf(pipeline, goals).reverse();
  const order = [...new Set([...path, ...connectedTo(pipeline, goals)])];
  const involved = order.flatMap((name) => entities.find((each) => each.name === name) ?? []);
  const certain = surelyConnectedTo(pipeline, goals);
  const doubting = (finding: Finding, { name }: PipelineEntity): Finding =>
    certain.includes(name) ? finding : { ...finding, isDoubtful: true };
  const links = involved.flatMap((receiver) =>
    enabled
      .filter(({ to }) => to.entity === receiver.name)
      .map((link): CheckedLink => {
        const isChecked = [link.from, link.to].every((end) => padAt(pipeline, end)?.format);
        const found = isChecked ? checkLink(pipeline, link, receiver) : undefined;
        const finding = found && doubting(found, receiver);
        return { link, isSideBranch: !path.includes(receiver.name), isChecked, finding };
      }),
  );
  const findings = [
    ...involved.flatMap((entity) =>
      missingLinks(pipeline, entity, path.includes(entity.name)).map((finding) =>
        doubting(finding, entity),
      ),
    ),
    ...links.flatMap(({ finding }) => finding ?? []),
    ...waitedFor(pipeline, node),
  ];
  const mismatches = findings.filter(({ isDoubtful }) => !isDoubtful).length;
  return { links, findings, hasMismatch: mismatches > 0, verdict: verdictOf(links, mismatches) };
}

/** Explains a stream that has started, but whose receiver is still waiting for other nodes. */
export function explainWaiting(pipeline: Pipeline, node: string): Failure | undefined {
  const [finding] = waitedFor(pipeline, node);
  if (!finding) return undefined;
  const cause = `${node} is streaming, but no frame comes. ${finding.problem}`;
  if (finding.mend === undefined)
    return { cause, cure: 'Capture from the node that has raw frames.' };
  const cure = `Regscope can set the links along the whole path.\nTo switch the others off:\n${finding.mend}`;
  return { cause, cure, fix: 'setUpFormats', suggestion: node };
}

/** Returns the media pipeline error that likely kept a stream from starting, if there is one. */
export function explainFailedStart(
  pipeline: Pipeline,
  node: string,
  errno: string,
): Failure | undefined {
  const { findings, links } = checkPipeline(pipeline, node);
  // ENOLINK means that a link is missing. For any other errno, suspect a format mismatch.
  const likely = errno === 'ENOLINK' ? findings[0] : links.find(({ finding }) => finding)?.finding;
  const first = findings.find(({ isDoubtful }) => !isDoubtful) ?? likely;
  if (!first) return undefined;
  const others = findings.length > 1 ? ` The pipeline shows ${findings.length - 1} more.` : '';
  const advice = first.link
    ? 'Have the source send another format.'
    : 'Check the routes, and that its source has bound.';
  const goal = pipeline.entities.find((entity) => entity.node === node)!;
  const canSetUp =
    first.mend !== undefined &&
    (first.link?.isEnabled === true || soleMissingLink(pipeline, goal) !== undefined);
  const offer = canSetUp ? 'Regscope can set the links and formats along the whole path.\n' : '';
  const cure = first.mend ? `${offer}To mend that link:\n${first.mend}` : advice;
  return {
    cause: `${node} did not start. ${first.problem}`,
    errno,
    cure: `${others} ${cure}`.trim(),
    ...(canSetUp && { fix: 'setUpFormats', suggestion: node }),
  };
}
