import { v4l2Ioctl } from './ioctl';

export const V4L2_CAP_VIDEO_CAPTURE = 0x1;
export const V4L2_CAP_VIDEO_CAPTURE_MPLANE = 0x1000;
export const V4L2_CAP_STREAMING = 0x04000000;
export const V4L2_CAP_IO_MC = 0x20000000;
export const V4L2_BUF_TYPE_VIDEO_CAPTURE = 1;
export const V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE = 9;
export const V4L2_MEMORY_MMAP = 1;
export const V4L2_BUF_FLAG_ERROR = 0x40;
export const V4L2_YCBCR_ENC_709 = 2;
export const V4L2_FRMSIZE_TYPE_DISCRETE = 1;
export const V4L2_QUANTIZATION_FULL_RANGE = 1;

export const PIX = {
  width: 0,
  height: 4,
  pixelformat: 8,
  field: 12,
  bytesperline: 16,
  sizeimage: 20,
  colorspace: 24,
  ycbcr_enc: 36,
  quantization: 40,
};
export const PIX_MP = {
  width: 0,
  height: 4,
  pixelformat: 8,
  field: 12,
  colorspace: 16,
  'plane_fmt[0].sizeimage': 20,
  'plane_fmt[0].bytesperline': 24,
  num_planes: 180,
  ycbcr_enc: 182,
  quantization: 183,
};
export const FORMAT_ENTRY = { sizeof: 64, index: 0, type: 4, pixelformat: 44, mbus_code: 48 };
export const BUFFER_REQUEST = { sizeof: 20, count: 0, type: 4, memory: 8 };
export const FRAME_SIZE_ENTRY = {
  sizeof: 44,
  index: 0,
  pixel_format: 4,
  type: 8,
  'discrete.width': 12,
  'discrete.height': 16,
  'stepwise.min_width': 12,
  'stepwise.max_width': 16,
  'stepwise.min_height': 24,
  'stepwise.max_height': 28,
};
export const STREAM_PARAMETERS = {
  sizeof: 204,
  type: 0,
  'parm.capture.timeperframe.numerator': 12,
  'parm.capture.timeperframe.denominator': 16,
};

export const VIDIOC_ENUM_FMT = v4l2Ioctl('both', 2, FORMAT_ENTRY.sizeof);
export const VIDIOC_REQBUFS = v4l2Ioctl('both', 8, BUFFER_REQUEST.sizeof);
export const VIDIOC_STREAMON = v4l2Ioctl('write', 18, 4);
export const VIDIOC_STREAMOFF = v4l2Ioctl('write', 19, 4);
export const VIDIOC_G_PARM = v4l2Ioctl('both', 21, STREAM_PARAMETERS.sizeof);
export const VIDIOC_ENUM_FRAMESIZES = v4l2Ioctl('both', 74, FRAME_SIZE_ENTRY.sizeof);

/**
 * Struct layouts and ioctl numbers for a pointer size, and the size of a timestamp's seconds. Old
 * 32-bit kernels have only 32-bit times, and those without CONFIG_COMPAT_32BIT_TIME only 64-bit ones.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a table of numbers
export function captureAbi(pointer: 4 | 8, time = pointer) {
  const timestamp = time === 8 ? 24 : 20;
  const sequence = timestamp + 2 * time + 16;
  const buffer = {
    sizeof: Math.ceil((sequence + 20 + pointer) / time) * time,
    index: 0,
    type: 4,
    bytesused: 8,
    flags: 12,
    'timestamp.tv_sec': timestamp,
    'timestamp.tv_usec': timestamp + time,
    sequence,
    memory: sequence + 4,
    m: sequence + 8,
    length: sequence + 8 + pointer,
  };
  const format = { sizeof: pointer + 200, type: 0, fmt: pointer };
  return {
    buffer,
    plane: { sizeof: 56 + pointer, bytesused: 0, length: 4, m: 8, data_offset: 8 + pointer },
    format,
    VIDIOC_G_FMT: v4l2Ioctl('both', 4, format.sizeof),
    VIDIOC_S_FMT: v4l2Ioctl('both', 5, format.sizeof),
    VIDIOC_TRY_FMT: v4l2Ioctl('both', 64, format.sizeof),
    VIDIOC_QUERYBUF: v4l2Ioctl('both', 9, buffer.sizeof),
    VIDIOC_QBUF: v4l2Ioctl('both', 15, buffer.sizeof),
    VIDIOC_DQBUF: v4l2Ioctl('both', 17, buffer.sizeof),
  };
}
