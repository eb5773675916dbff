import { v4l2Ioctl } from './ioctl';

// The V4L2 debug ABI. Each table gives the byte offsets of a struct's members, under their C names.
// These structs have the same layout on every processor.

export const CAPABILITY = {
  sizeof: 104,
  driver: 0,
  card: 16,
  bus_info: 48,
  capabilities: 84,
  device_caps: 88,
} as const;

export const CHIP_INFO = {
  sizeof: 200,
  'match.type': 0,
  'match.addr': 4,
  name: 36,
  flags: 68,
} as const;

export const DBG_REGISTER = {
  sizeof: 56,
  'match.type': 0,
  'match.addr': 4,
  size: 36,
  reg: 40,
  val: 48,
} as const;

export const VIDIOC_QUERYCAP = v4l2Ioctl('read', 0, CAPABILITY.sizeof);
export const VIDIOC_LOG_STATUS = v4l2Ioctl('none', 70, 0);
export const VIDIOC_DBG_S_REGISTER = v4l2Ioctl('write', 79, DBG_REGISTER.sizeof);
export const VIDIOC_DBG_G_REGISTER = v4l2Ioctl('both', 80, DBG_REGISTER.sizeof);
export const VIDIOC_DBG_G_CHIP_INFO = v4l2Ioctl('both', 102, CHIP_INFO.sizeof);

export const V4L2_CHIP_MATCH_BRIDGE = 0;
export const V4L2_CHIP_MATCH_SUBDEV = 4;
export const V4L2_CHIP_FL_READABLE = 1;
export const V4L2_CHIP_FL_WRITABLE = 2;

/** VIDIOC_DBG_G_CHIP_INFO truncates names to this many characters. */
export const CHIP_NAME_LENGTH = 31;
