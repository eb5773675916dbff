// Picks one camera's records from the live kernel log, and explains them.
import type { Failure } from '../../base/failure';
import { CSI_RECEIVERS, type CsiReceiver } from '../../model/receivers/csi-receivers';
import type { LogFinding, LogRecord } from '../../model/receivers/receiver-report';
import { plainLine } from './explain-log';
import { Findings } from './findings';
import { explainProbeLines } from './probe-lines';
import { explainReceiverLines } from './receiver-lines';

/** A block of the SoC or a chip that a camera's frames pass, by its names in sysfs. */
export interface CameraDevice {
  driver: string;
  device: string;
}

export interface Camera {
  devices: CameraDevice[];
  /** The names of its devices and its media entities, with which drivers begin their messages. */
  names: string[];
  /** The same for the other V4L2 devices, and the other entities of its media device. */
  otherNames: string[];
  /** Another camera shares its receiver or the receiver's driver, and not every line says which. */
  hasNeighbour: boolean;
}

/** A line to decode that is not from the log. */
export interface PlacedLine {
  text: string;
  where: string;
}

type Line = Pick<LogRecord, 'device' | 'text'>;

interface CameraLog {
  findings: LogFinding[];
  messages: LogRecord[];
}

export const MAY_BE_NEIGHBOUR =
  'Another camera shares this receiver or its driver, so some of this may be about that one.';

const WARNING_LEVEL = 4;
const MOST_MESSAGES = 10;

export function receiversOf({ devices }: Pick<Camera, 'devices'>): CsiReceiver[] {
  return CSI_RECEIVERS.filter(({ drivers }) => devices.some(({ driver }) => drivers.test(driver)));
}

export function traceEventsOf(camera: Camera): string[] {
  return receiversOf(camera).flatMap(({ traceEvents = [] }) => traceEvents);
}

/** The kernel's V4L2 macros record no device, but begin a message with an entity's name. */
function isAbout({ device, text }: Line, names: string[]): boolean {
  return names.some((name) =>
    device === undefined ? ` ${text}`.includes(` ${name}: `) : device === name,
  );
}

/** Whether a line names one of the camera's devices, or else is one that its receiver prints. */
export function isOfCamera(camera: Camera, line: Line): boolean {
  if (isAbout(line, camera.names)) return true;
  if (isAbout(line, camera.otherNames)) return false;
  const text = plainLine(line.text);
  return receiversOf(camera).some(
    ({ prefix, messages }) =>
      prefix?.test(text) ?? messages.some(({ after, pattern }) => !after && pattern.test(text)),
  );
}

/** Treats several cameras as one, for picking out the lines of any of them. */
export function joinCameras(cameras: Camera[]): Camera {
  const names = cameras.flatMap((camera) => camera.names);
  return {
    devices: cameras.flatMap(({ devices }) => devices),
    names,
    otherNames: cameras
      .flatMap(({ otherNames }) => otherNames)
      .filter((name) => !names.includes(name)),
    hasNeighbour: false,
  };
}

function timeOf({ seconds }: LogRecord): string {
  return `${seconds.toFixed(1)} s after boot`;
}

export function describeRecord({ seconds, text }: LogRecord): string {
  return `[${seconds.toFixed(6)}] ${plainLine(text)}`;
}

export function explainCameraLog(
  camera: Camera,
  records: readonly LogRecord[],
  fileLines: readonly PlacedLine[] = [],
): CameraLog {
  const isOwn = (record: LogRecord): boolean => isAbout(record, camera.names);
  // A receiver's lines may name no device, or a block that has no node.
  const kept = records.filter((record) => isOwn(record) || !isAbout(record, camera.otherNames));
  const findings = new Findings((line) =>
    line <= kept.length ? timeOf(kept[line - 1]!) : fileLines[line - 1 - kept.length]!.where,
  );
  const lines = [...kept, ...fileLines].map(({ text }) => plainLine(text));
  explainReceiverLines(lines, findings, receiversOf(camera));
  explainProbeLines(
    kept.map((record, index) => (isOwn(record) ? lines[index]! : '')),
    findings,
  );
  const messages = kept.filter((record) => record.level <= WARNING_LEVEL && isOwn(record));
  return { findings: findings.list(), messages: messages.slice(-MOST_MESSAGES) };
}

/**
 * Adds to a stream's failure what the log of that stream shows. A likely cause replaces the failure's
 * general advice. Returns undefined if the log shows nothing.
 */
export function withLogEvidence(
  failure: Failure,
  camera: Camera,
  records: readonly LogRecord[],
): Failure | undefined {
  const { findings, messages } = explainCameraLog(camera, records);
  const finding = findings.find(({ likely }) => likely.length > 0);
  const seen = finding
    ? `${finding.name}: ${finding.observed
        .slice(0, 3)
        .map(({ text }) => text)
        .join('; ')}`
    : messages[0] && plainLine(messages[0].text);
  if (seen === undefined) return undefined;
  return {
    ...failure,
    cause: `${failure.cause}. The kernel log shows ${seen}`,
    cure:
      [camera.hasNeighbour && MAY_BE_NEIGHBOUR, finding?.likely[0] ?? failure.cure]
        .filter(Boolean)
        .join(' ') || undefined,
    fix: 'showReceiver',
  };
}
