import { V4L2_CAP_VIDEO_OUTPUT_OVERLAY, V4L2_CAP_VIDEO_OVERLAY } from '../hardware/abi/overlay';
import { GRAPHICS_CLASS } from '../hardware/framebuffer';
import { DemoBus } from './bus';
import * as chips from './chips';
import { bridgeDriver, subdevDriver, subdevName } from './drivers';
import { DemoKernel } from './kernel';
import {
  createCaptureOverlay,
  createOutputOverlay,
  framebufferNode,
  withOverlay,
  type DemoOverlay,
} from './overlays';
import { cardNode, subdevNode, type DemoCard } from './v4l2-core';

const CARD_FOLDER = '/sys/devices/platform/demo-capture';

export type DemoBoard = DemoKernel & {
  bus: DemoBus;
  card: DemoCard;
  overlays: Record<'capture' | 'output', DemoOverlay>;
};

/** A capture card that answers the same system calls, with the same bytes, as a real one. */
export function createDemoBoard(clock: chips.Clock = () => performance.now()): DemoBoard {
  const kernel = new DemoKernel();
  const bridge = chips.createBridge(clock);
  const { address, mask } = chips.SENSOR_RESET;
  const bus = new DemoBus({
    0x21: { chip: chips.createSensor(clock), answers: () => !(bridge.read(address) & mask) },
    0x5c: { chip: chips.createDecoder(clock) },
    0x1a: { chip: chips.createAudioCodec() },
  });
  const decoder = subdevDriver(bus, 'demo-decoder', 0x5c, { isGap: chips.isDecoderGap });
  const sensor = subdevDriver(bus, 'demo-sensor', 0x21, { errnoAsValue: true });
  const card: DemoCard = {
    driver: 'demo-capture',
    card: 'Simulated capture card',
    busInfo: 'platform:demo-capture',
    extraCaps: V4L2_CAP_VIDEO_OVERLAY | V4L2_CAP_VIDEO_OUTPUT_OVERLAY,
    bridge: bridgeDriver(bridge, bus),
    subdevs: [decoder, sensor, subdevDriver(bus, 'demo-audio', 0x1a), { name: 'demo-scaler' }],
  };
  const parent = CARD_FOLDER;
  const overlays = { capture: createCaptureOverlay(), output: createOutputOverlay() };
  const capture = withOverlay(overlays.capture, cardNode(kernel, card, V4L2_CAP_VIDEO_OVERLAY));
  const output = withOverlay(
    overlays.output,
    cardNode(kernel, card, V4L2_CAP_VIDEO_OUTPUT_OVERLAY),
  );
  kernel.addNode('video0', { name: 'demo capture', parent, ioctl: capture });
  kernel.addNode('video1', { name: 'demo output', parent, ioctl: output });
  kernel.devices.set('/dev/fb0', framebufferNode(overlays.output));
  kernel.files.set(`${GRAPHICS_CLASS}/fb0/stride`, () =>
    String(overlays.output.framebuffer.format.bytesPerLine),
  );
  kernel.addNode('radio0', { name: 'demo radio', parent, ioctl: cardNode(kernel, card) });
  kernel.addNode('v4l-subdev0', {
    name: subdevName('demo-sensor', 0x21),
    parent: `${CARD_FOLDER}/i2c-1/1-0021`,
    ioctl: subdevNode(kernel, sensor),
  });
  return Object.assign(kernel, { bus, card, overlays });
}
