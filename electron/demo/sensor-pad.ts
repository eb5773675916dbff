// The format ioctls of the demo sensor's pad. Its size is in its WIDTH and HEIGHT registers.
import { busCodeNumber } from '@shared/model/pipeline/bus-codes';
import * as abi from '../hardware/abi/subdev';
import { Errno } from '../hardware/system/errno';
import type { DemoBus } from './bus';
import type { IoctlHandler } from './kernel';
import { FIELD_NONE } from './overlays';
import type { DemoSensor } from './sensor';

const { PAD_FORMAT, CODE_ENTRY, SIZE_ENTRY } = abi;
const CODE = busCodeNumber('SRGGB10_1X10');
const MODES = [
  { width: 640, height: 480 },
  { width: 320, height: 240 },
];
const SENSOR_ADDRESS = 0x21;
const WIDTH_REGISTER = 0x20;

function describe(struct: Buffer, { width, height }: (typeof MODES)[number]): number {
  struct.writeUInt32LE(width, PAD_FORMAT['format.width']);
  struct.writeUInt32LE(height, PAD_FORMAT['format.height']);
  struct.writeUInt32LE(CODE, PAD_FORMAT['format.code']);
  struct.writeUInt32LE(FIELD_NONE, PAD_FORMAT['format.field']);
  return 0;
}

function setFormat(bus: DemoBus, struct: Buffer): number {
  const asked = struct.readUInt32LE(PAD_FORMAT['format.width']);
  const mode = MODES.find(({ width }) => width <= asked) ?? MODES.at(-1)!;
  if (struct.readUInt32LE(PAD_FORMAT.which) === abi.V4L2_SUBDEV_FORMAT_ACTIVE) {
    const { width, height } = mode;
    const result = bus.write(
      SENSOR_ADDRESS,
      WIDTH_REGISTER,
      width >> 8,
      width,
      height >> 8,
      height,
    );
    if (result < 0) return result;
  }
  return describe(struct, mode);
}

function listCode(struct: Buffer): number {
  struct.writeUInt32LE(CODE, CODE_ENTRY.code);
  return struct.readUInt32LE(CODE_ENTRY.index) === 0 ? 0 : -Errno.EINVAL;
}

function listSize(struct: Buffer): number {
  const mode = MODES[struct.readUInt32LE(SIZE_ENTRY.index)];
  if (!mode) return -Errno.EINVAL;
  for (const at of [SIZE_ENTRY.min_width, SIZE_ENTRY.max_width])
    struct.writeUInt32LE(mode.width, at);
  for (const at of [SIZE_ENTRY.min_height, SIZE_ENTRY.max_height])
    struct.writeUInt32LE(mode.height, at);
  return 0;
}

export function withPadFormat(
  sensor: DemoSensor,
  bus: DemoBus,
  others: IoctlHandler,
): IoctlHandler {
  const handlers: Record<number, (struct: Buffer) => number> = {
    [abi.VIDIOC_SUBDEV_G_FMT]: (struct) => describe(struct, sensor.settings()),
    [abi.VIDIOC_SUBDEV_S_FMT]: (struct) => setFormat(bus, struct),
    [abi.VIDIOC_SUBDEV_ENUM_MBUS_CODE]: listCode,
    [abi.VIDIOC_SUBDEV_ENUM_FRAME_SIZE]: listSize,
  };
  return (request, struct) => handlers[request]?.(struct) ?? others(request, struct);
}
