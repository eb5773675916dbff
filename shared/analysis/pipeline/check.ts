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
import { describeLink, describePadFormat, padAt } from './describe';
import { enableLinkLine, setFormatLine } from './shell-lines';

export interface Finding {
  /**
   * The link at fault: one whose two formats disagree, or a disabled one that should be enabled.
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

/**
 * Drivers that report V4L2_CAP_IO_MC but tolerate some mismatch at the video node: they round its
 * width up, and accept any Bayer order.
 */
const LENIENT_DRIVERS = ['imx7-csi'];
/**
 * sun6i-csi and ipu3-cio2 refuse a video node size that differs from the incoming one, although
 * their nodes do not report V4L2_CAP_IO_MC.
 */
const STRICT_DRIVERS = ['sun6i-csi', 'ipu3-cio2'];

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
    const isRefused = receiver.followsLinks
      ? !LENIENT_DRIVERS.includes(pipeline.driver)
      : STRICT_DRIVERS.includes(pipeline.driver) && different.includes('size');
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
  const mend = link && enableLinkLine(pipeline, link);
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
  const goals = entities.filter(isGoal).map(({ name }) => name);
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
  ];
  const mismatches = findings.filter(({ isDoubtful }) => !isDoubtful).length;
  return { links, findings, hasMismatch: mismatches > 0, verdict: verdictOf(links, mismatches) };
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
  const isOfFormat = first.link?.isEnabled === true && first.mend !== undefined;
  const offer = isOfFormat ? 'Regscope can set the formats along the whole path.\n' : '';
  const cure = first.mend ? `${offer}To mend that link:\n${first.mend}` : advice;
  return {
    cause: `${node} did not start. ${first.problem}`,
    errno,
    cure: `${others} ${cure}`.trim(),
    ...(isOfFormat && { fix: 'setUpFormats', suggestion: node }),
  };
}
