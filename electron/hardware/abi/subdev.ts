import { v4l2Ioctl } from './ioctl';

export const PAD_FORMAT = {
  sizeof: 88,
  which: 0,
  pad: 4,
  'format.width': 8,
  'format.height': 12,
  'format.code': 16,
  'format.field': 20,
  'format.colorspace': 24,
};
export const SELECTION = {
  sizeof: 64,
  which: 0,
  pad: 4,
  target: 8,
  'r.left': 16,
  'r.top': 20,
  'r.width': 24,
  'r.height': 28,
};
export const INTERVAL = { sizeof: 48, pad: 0, 'interval.numerator': 4, 'interval.denominator': 8 };
export const CODE_ENTRY = { sizeof: 48, pad: 0, index: 4, code: 8, which: 12 };
export const SIZE_ENTRY = {
  sizeof: 64,
  index: 0,
  pad: 4,
  code: 8,
  min_width: 12,
  max_width: 16,
  min_height: 20,
  max_height: 24,
  which: 28,
};
export const SUBDEV_CAPABILITY = { sizeof: 64, capabilities: 4 };

export const V4L2_SUBDEV_CAP_RO_SUBDEV = 1;
export const V4L2_SUBDEV_FORMAT_TRY = 0;
export const V4L2_SUBDEV_FORMAT_ACTIVE = 1;
export const V4L2_SEL_TGT_CROP = 0;
export const V4L2_SEL_TGT_CROP_DEFAULT = 1;
export const V4L2_SEL_TGT_CROP_BOUNDS = 2;
export const V4L2_SEL_TGT_COMPOSE = 0x100;

export const VIDIOC_SUBDEV_QUERYCAP = v4l2Ioctl('read', 0, SUBDEV_CAPABILITY.sizeof);
export const VIDIOC_SUBDEV_ENUM_MBUS_CODE = v4l2Ioctl('both', 2, CODE_ENTRY.sizeof);
export const VIDIOC_SUBDEV_G_FMT = v4l2Ioctl('both', 4, PAD_FORMAT.sizeof);
export const VIDIOC_SUBDEV_S_FMT = v4l2Ioctl('both', 5, PAD_FORMAT.sizeof);
export const VIDIOC_SUBDEV_G_FRAME_INTERVAL = v4l2Ioctl('both', 21, INTERVAL.sizeof);
export const VIDIOC_SUBDEV_S_FRAME_INTERVAL = v4l2Ioctl('both', 22, INTERVAL.sizeof);
export const VIDIOC_SUBDEV_G_SELECTION = v4l2Ioctl('both', 61, SELECTION.sizeof);
export const VIDIOC_SUBDEV_S_SELECTION = v4l2Ioctl('both', 62, SELECTION.sizeof);
export const VIDIOC_SUBDEV_ENUM_FRAME_SIZE = v4l2Ioctl('both', 74, SIZE_ENTRY.sizeof);
