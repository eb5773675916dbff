// Queries what a video node can capture, and its current format.
import { COLORSPACES, FIELDS } from '@shared/model/overlay/overlay';
import { fourccText } from '@shared/model/overlay/pixel-formats';
import type { FrameFormat } from '@shared/model/picture/frame';
import type { PadFormat } from '@shared/model/pipeline/schema';
import * as abi from '../abi/capture';
import { CAPABILITY, VIDIOC_QUERYCAP } from '../abi/debug';
import { structWith } from '../abi/ioctl';
import { Errno } from '../system/errno';
import { enumerate } from '../system/many-ioctls';
import type { System } from '../system/system';

export interface NodeKind {
  bufferType: number;
  /** The node has V4L2_CAP_IO_MC: the user, not the driver, sets the sub-devices' formats. */
  followsLinks: boolean;
}

export interface NodeFormat extends FrameFormat {
  field: string;
  colorspace: string;
  /** The size of the first plane in bytes (`sizeimage`). */
  imageBytes: number;
  planes: number;
}

/** The name of a `v4l2_field` value, spelled as media-ctl spells it. */
export function fieldName(field: number): string {
  return FIELDS[field]?.toLowerCase().replace('_', '-') ?? String(field);
}

export function colorspaceName(colorspace: number): string {
  return COLORSPACES[colorspace]?.toLowerCase() ?? String(colorspace);
}

/** The inverse of `fieldName`. */
export function fieldNumber(name: string): number {
  const index = FIELDS.findIndex((_, field) => fieldName(field) === name);
  return index === -1 ? Number(name) : index;
}

/** The inverse of `colorspaceName`. */
export function colorspaceNumber(name: string): number {
  const index = COLORSPACES.findIndex((_, colorspace) => colorspaceName(colorspace) === name);
  return index === -1 ? Number(name) : index;
}

/** A video node's format as a pipeline lists it. */
export function padFormatOf(format: NodeFormat): PadFormat {
  const { fourcc: code, width, height, field, colorspace, stride, imageBytes } = format;
  return { code, width, height, field, colorspace, stride, imageBytes };
}

/** Reads a node's frame rate with VIDIOC_G_PARM. Undefined if its driver reports none. */
export function readFrameRate(system: System, descriptor: number): number | undefined {
  const { STREAM_PARAMETERS: PARM } = abi;
  const kind = captureKindOf(system, descriptor);
  if (!kind) return undefined;
  const struct = structWith(PARM.sizeof, { [PARM.type]: kind.bufferType });
  if (system.ioctl(descriptor, abi.VIDIOC_G_PARM, struct) < 0) return undefined;
  const seconds = struct.readUInt32LE(PARM['parm.capture.timeperframe.numerator']);
  const frames = struct.readUInt32LE(PARM['parm.capture.timeperframe.denominator']);
  return seconds > 0 && frames > 0 ? frames / seconds : undefined;
}

/** Queries how a node captures. Undefined unless it supports video capture with streaming I/O. */
export function captureKindOf(system: System, descriptor: number): NodeKind | undefined {
  const struct = Buffer.alloc(CAPABILITY.sizeof);
  if (system.ioctl(descriptor, VIDIOC_QUERYCAP, struct) < 0) return undefined;
  const caps = struct.readUInt32LE(CAPABILITY.device_caps);
  const followsLinks = (caps & abi.V4L2_CAP_IO_MC) !== 0;
  if (!(caps & abi.V4L2_CAP_STREAMING)) return undefined;
  if (caps & abi.V4L2_CAP_VIDEO_CAPTURE)
    return { bufferType: abi.V4L2_BUF_TYPE_VIDEO_CAPTURE, followsLinks };
  const hasPlanes = caps & abi.V4L2_CAP_VIDEO_CAPTURE_MPLANE;
  return hasPlanes
    ? { bufferType: abi.V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE, followsLinks }
    : undefined;
}

/**
 * Whether another open file has buffers on this video node, as it does while it streams. Asking for
 * no buffers changes nothing, and videobuf2 refuses it then.
 */
export function hasBuffers(system: System, descriptor: number): boolean {
  const { BUFFER_REQUEST } = abi;
  const kind = captureKindOf(system, descriptor);
  if (!kind) return false;
  const struct = structWith(BUFFER_REQUEST.sizeof, {
    [BUFFER_REQUEST.type]: kind.bufferType,
    [BUFFER_REQUEST.memory]: abi.V4L2_MEMORY_MMAP,
  });
  return system.ioctl(descriptor, abi.VIDIOC_REQBUFS, struct) === -Errno.EBUSY;
}

/** Reads the node's current format with VIDIOC_G_FMT. Returns a positive errno on failure. */
export function readNodeFormat(
  system: System,
  descriptor: number,
  kind: NodeKind,
): NodeFormat | number {
  const { format, VIDIOC_G_FMT } = abi.captureAbi(system.pointerSize);
  const struct = structWith(format.sizeof, { [format.type]: kind.bufferType });
  const result = system.ioctl(descriptor, VIDIOC_G_FMT, struct);
  return result < 0 ? -result : decodeNodeFormat(struct.subarray(format.fmt), kind);
}

/** Decodes a `v4l2_pix_format`, or a `v4l2_pix_format_mplane` for a multi-planar node. */
export function decodeNodeFormat(pix: Buffer, { bufferType }: NodeKind): NodeFormat {
  const word = (at: number): number => pix.readUInt32LE(at);
  const { PIX, PIX_MP } = abi;
  const hasPlanes = bufferType === abi.V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
  const offsets = hasPlanes ? PIX_MP : PIX;
  const colorspace = colorspaceName(word(offsets.colorspace));
  // A value of 0 means the default encoding or quantization of the colour space.
  const [encoding, quantization] = [pix[offsets.ycbcr_enc], pix[offsets.quantization]];
  return {
    fourcc: fourccText(word(offsets.pixelformat)),
    width: word(offsets.width),
    height: word(offsets.height),
    stride: word(hasPlanes ? PIX_MP['plane_fmt[0].bytesperline'] : PIX.bytesperline),
    isFullRange: quantization
      ? quantization === abi.V4L2_QUANTIZATION_FULL_RANGE
      : colorspace === 'jpeg',
    isRec709: encoding
      ? encoding === abi.V4L2_YCBCR_ENC_709
      : ['rec709', 'dci_p3'].includes(colorspace),
    field: fieldName(word(offsets.field)),
    colorspace,
    imageBytes: word(hasPlanes ? PIX_MP['plane_fmt[0].sizeimage'] : PIX.sizeimage),
    planes: hasPlanes ? pix[PIX_MP.num_planes]! : 1,
  };
}

/** The pixel formats in which a V4L2_CAP_IO_MC node can store this media bus code. With 0, all. */
export function fourccsFor(
  system: System,
  descriptor: number,
  { bufferType }: NodeKind,
  code: number,
): string[] {
  const { FORMAT_ENTRY } = abi;
  const entryAt = (index: number): Buffer =>
    structWith(FORMAT_ENTRY.sizeof, {
      [FORMAT_ENTRY.index]: index,
      [FORMAT_ENTRY.type]: bufferType,
      [FORMAT_ENTRY.mbus_code]: code,
    });
  return enumerate(system, descriptor, abi.VIDIOC_ENUM_FMT, entryAt)
    .flat()
    .filter(({ result }) => result >= 0)
    .map(({ argument }) => fourccText(argument.readUInt32LE(FORMAT_ENTRY.pixelformat)));
}
