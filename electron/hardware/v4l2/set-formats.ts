// Lists, tries and sets the formats of sub-device pads and video nodes.
import { FailureError } from '@shared/base/failure';
import { fourccCode } from '@shared/model/overlay/pixel-formats';
import { busCodeNumber } from '@shared/model/pipeline/bus-codes';
import type { Pad, PadFormat } from '@shared/model/pipeline/schema';
import type { SizeRange } from '@shared/model/pipeline/set-up';
import * as capture from '../abi/capture';
import { structWith } from '../abi/ioctl';
import * as subdev from '../abi/subdev';
import { Errno, errnoName } from '../system/errno';
import { DEVICE_GONE } from '../system/explain';
import { enumerate } from '../system/many-ioctls';
import type { System } from '../system/system';
import {
  colorspaceNumber,
  decodeNodeFormat,
  fieldNumber,
  hasBuffers,
  padFormatOf,
  type NodeKind,
} from './node-format';
import { decodePadFormat, padFormatQuestion, selectionQuestion } from './pad-formats';

const { PAD_FORMAT, SELECTION, SIZE_ENTRY } = subdev;
const { PIX, PIX_MP, FRAME_SIZE_ENTRY } = capture;

/** An open sub-device or video node. `name` is for messages. */
export interface OpenEntity {
  system: System;
  descriptor: number;
  name: string;
}

function refusedFormat(name: string, errno: number): FailureError {
  if (errno === Errno.ENODEV) return new FailureError(DEVICE_GONE);
  const cures: Record<number, string> = {
    [Errno.EBUSY]: 'It is streaming. Stop the stream first.',
    [Errno.ENOTTY]: 'Its driver has a fixed format.',
  };
  return new FailureError({
    cause: `${name} did not take the format`,
    errno: errnoName(errno),
    cure: cures[errno] ?? 'See dmesg for why.',
    outcomeUnknown: errno === Errno.ETIMEDOUT || undefined,
  });
}

function callOrThrow({ system, descriptor, name }: OpenEntity, request: number, of: Buffer): void {
  const result = system.ioctl(descriptor, request, of, { isSlow: true });
  if (result < 0) throw refusedFormat(name, -result);
}

function listed(
  { system, descriptor }: OpenEntity,
  request: number,
  at: (index: number) => Buffer,
): Buffer[] {
  return enumerate(system, descriptor, request, at)
    .flat()
    .flatMap(({ result, argument }) => (result >= 0 ? [argument] : []));
}

function sizeAt(entry: Buffer, width: number, height: number): SizeRange['least'] {
  return { width: entry.readUInt32LE(width), height: entry.readUInt32LE(height) };
}

export function isReadOnlySubdev({ system, descriptor }: OpenEntity): boolean {
  const struct = Buffer.alloc(subdev.SUBDEV_CAPABILITY.sizeof);
  // Kernels before 5.8 lack this ioctl, and have no read-only sub-devices either.
  system.ioctl(descriptor, subdev.VIDIOC_SUBDEV_QUERYCAP, struct);
  const capabilities = struct.readUInt32LE(subdev.SUBDEV_CAPABILITY.capabilities);
  return (capabilities & subdev.V4L2_SUBDEV_CAP_RO_SUBDEV) !== 0;
}

export function padSizes(entity: OpenEntity, pad: number, code: string): SizeRange[] {
  const entryAt = (index: number): Buffer =>
    structWith(SIZE_ENTRY.sizeof, {
      [SIZE_ENTRY.index]: index,
      [SIZE_ENTRY.pad]: pad,
      [SIZE_ENTRY.code]: busCodeNumber(code),
      [SIZE_ENTRY.which]: subdev.V4L2_SUBDEV_FORMAT_ACTIVE,
    });
  return listed(entity, subdev.VIDIOC_SUBDEV_ENUM_FRAME_SIZE, entryAt).map((entry) => ({
    least: sizeAt(entry, SIZE_ENTRY.min_width, SIZE_ENTRY.min_height),
    most: sizeAt(entry, SIZE_ENTRY.max_width, SIZE_ENTRY.max_height),
  }));
}

export function nodeSizes(entity: OpenEntity, fourcc: string): SizeRange[] {
  const entryAt = (index: number): Buffer =>
    structWith(FRAME_SIZE_ENTRY.sizeof, {
      [FRAME_SIZE_ENTRY.index]: index,
      [FRAME_SIZE_ENTRY.pixel_format]: fourccCode(fourcc),
    });
  return listed(entity, capture.VIDIOC_ENUM_FRAMESIZES, entryAt).map((entry) => {
    const size = (width: keyof typeof FRAME_SIZE_ENTRY, height: typeof width): SizeRange['least'] =>
      sizeAt(entry, FRAME_SIZE_ENTRY[width], FRAME_SIZE_ENTRY[height]);
    const fixed = size('discrete.width', 'discrete.height');
    if (entry.readUInt32LE(FRAME_SIZE_ENTRY.type) === capture.V4L2_FRMSIZE_TYPE_DISCRETE)
      return { least: fixed, most: fixed };
    return {
      least: size('stepwise.min_width', 'stepwise.min_height'),
      most: size('stepwise.max_width', 'stepwise.max_height'),
    };
  });
}

/** Builds a VIDIOC_SUBDEV_S_FMT argument. What `format` does not describe keeps its active value. */
function padFormatRequest(
  entity: OpenEntity,
  pad: number,
  format: PadFormat,
  which: number,
): Buffer {
  const struct = padFormatQuestion(pad);
  callOrThrow(entity, subdev.VIDIOC_SUBDEV_G_FMT, struct);
  struct.writeUInt32LE(which, PAD_FORMAT.which);
  struct.writeUInt32LE(format.width, PAD_FORMAT['format.width']);
  struct.writeUInt32LE(format.height, PAD_FORMAT['format.height']);
  struct.writeUInt32LE(busCodeNumber(format.code), PAD_FORMAT['format.code']);
  struct.writeUInt32LE(fieldNumber(format.field), PAD_FORMAT['format.field']);
  struct.writeUInt32LE(colorspaceNumber(format.colorspace), PAD_FORMAT['format.colorspace']);
  return struct;
}

export function setPadFormat(entity: OpenEntity, pad: number, format: PadFormat): void {
  const struct = padFormatRequest(entity, pad, format, subdev.V4L2_SUBDEV_FORMAT_ACTIVE);
  callOrThrow(entity, subdev.VIDIOC_SUBDEV_S_FMT, struct);
}

/**
 * Returns the formats that a sub-device's pads would have if `pad` were set, without changing the
 * device. An entry is undefined if that pad would stay as it is.
 */
export function tryPadFormat(
  entity: OpenEntity,
  pads: readonly Pad[],
  pad: number,
  format: PadFormat,
): Pad['format'][] {
  const { system, descriptor } = entity;
  const TRY = subdev.V4L2_SUBDEV_FORMAT_TRY;
  const request = (index: number, wanted: PadFormat): Buffer =>
    padFormatRequest(entity, index, wanted, TRY);
  const followers = pads[pad]!.isSink ? pads.filter((each) => !each.isSink && each.format) : [];
  // The TRY state of an open file begins with the driver's defaults, so give it the present formats.
  const others = pads.filter((each) => each.isSink && each.format);
  for (const each of followers.length > 0 ? [...others, ...followers] : [])
    system.ioctl(descriptor, subdev.VIDIOC_SUBDEV_S_FMT, request(pads.indexOf(each), each.format!));
  const struct = request(pad, format);
  callOrThrow(entity, subdev.VIDIOC_SUBDEV_S_FMT, struct);
  return pads.map((each, index) => {
    if (index === pad) return decodePadFormat(struct);
    if (!followers.includes(each)) return undefined;
    const question = padFormatQuestion(index, TRY);
    const result = system.ioctl(descriptor, subdev.VIDIOC_SUBDEV_G_FMT, question);
    return result < 0 ? undefined : decodePadFormat(question);
  });
}

/** Sets a pad's crop or compose rectangle, given as media-ctl prints it. */
export function setRectangle(
  entity: OpenEntity,
  pad: number,
  target: 'crop' | 'compose',
  rectangle: string,
): void {
  const struct = selectionQuestion(
    pad,
    target === 'crop' ? subdev.V4L2_SEL_TGT_CROP : subdev.V4L2_SEL_TGT_COMPOSE,
  );
  rectangle
    .match(/-?\d+/g)!
    .forEach((number, at) => struct.writeInt32LE(Number(number), SELECTION['r.left'] + 4 * at));
  const result = entity.system.ioctl(entity.descriptor, subdev.VIDIOC_SUBDEV_S_SELECTION, struct);
  // ENOTTY is no failure: a driver whose crop cannot be set derives it from the format.
  if (result < 0 && result !== -Errno.ENOTTY) throw refusedFormat(entity.name, -result);
}

/** Sets or only tries a video node's format, and returns the format that the driver chose. */
export function setNodeFormat(
  entity: OpenEntity,
  kind: NodeKind,
  format: PadFormat,
  { isTrial }: { isTrial: boolean },
): PadFormat {
  const { system, descriptor } = entity;
  const abi = capture.captureAbi(system.pointerSize);
  const struct = structWith(abi.format.sizeof, { [abi.format.type]: kind.bufferType });
  callOrThrow(entity, abi.VIDIOC_G_FMT, struct);
  const pix = struct.subarray(abi.format.fmt);
  const hasPlanes = kind.bufferType === capture.V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
  const offsets = hasPlanes ? PIX_MP : PIX;
  pix.writeUInt32LE(format.width, offsets.width);
  pix.writeUInt32LE(format.height, offsets.height);
  pix.writeUInt32LE(fourccCode(format.code), offsets.pixelformat);
  pix.writeUInt32LE(fieldNumber(format.field), offsets.field);
  pix.writeUInt32LE(colorspaceNumber(format.colorspace), offsets.colorspace);
  // A stride or a buffer size of 0 leaves the choice to the driver.
  if (hasPlanes) pix.fill(0, PIX_MP['plane_fmt[0].sizeimage'], PIX_MP.num_planes);
  else pix.writeUInt32LE(0, PIX.sizeimage);
  pix.writeUInt32LE(
    format.stride ?? 0,
    hasPlanes ? PIX_MP['plane_fmt[0].bytesperline'] : PIX.bytesperline,
  );
  const request = isTrial ? abi.VIDIOC_TRY_FMT : abi.VIDIOC_S_FMT;
  const result = system.ioctl(descriptor, request, struct, { isSlow: true });
  // VIDIOC_TRY_FMT is optional.
  if (isTrial && result === -Errno.ENOTTY) return format;
  if (result < 0) throw refusedFormat(entity.name, -result);
  return padFormatOf(decodeNodeFormat(pix, kind));
}

/** Throws if a program streams from this node. Many sensor drivers would change mode under it. */
export function requireNoBuffers({ system, descriptor, name }: OpenEntity): void {
  if (!hasBuffers(system, descriptor)) return;
  throw new FailureError({
    cause: `Another program is streaming from ${name}, so no format was changed`,
    errno: 'EBUSY',
    cure: `Stop it; "fuser -v ${name}" names it.`,
    refused: true,
  });
}
