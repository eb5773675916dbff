import { hexDigits } from '@shared/base/numbers';
import {
  V4L2_CAP_IO_MC,
  V4L2_CAP_STREAMING,
  V4L2_CAP_VIDEO_CAPTURE,
} from '../hardware/abi/capture';
import { V4L2_CAP_VIDEO_OUTPUT_OVERLAY, V4L2_CAP_VIDEO_OVERLAY } from '../hardware/abi/overlay';
import { GRAPHICS_CLASS } from '../hardware/v4l2/framebuffer';
import { busNode } from '../hardware/i2c/clients';
import { I2C_DEVICES } from '../hardware/sysfs/bus-folders';
import { DemoBus } from './bus';
import { DemoCapture } from './capture';
import * as chips from './chips';
import { withControls } from './controls';
import { bridgeDriver, DEMO_BUS, subdevDriver, subdevName } from './drivers';
import { i2cNode } from './i2c-adapter';
import { DemoKernel } from './kernel';
import { addMediaDevice } from './media';
import { withPadFormat } from './sensor-pad';
import {
  createCaptureOverlay,
  createOutputOverlay,
  framebufferNode,
  withOverlay,
  type DemoOverlay,
} from './overlays';
import { addReceiverRegisters, withReports } from './receiver';
import { addRuntimePower } from './runtime-power';
import { createSensor } from './sensor';
import { SensorDriver } from './sensor-driver';
import { cardNode, subdevNode, type DemoCard } from './v4l2-core';

const CARD_FOLDER = '/sys/devices/platform/demo-capture';
const BUS_FOLDER = `${CARD_FOLDER}/i2c-${DEMO_BUS}`;
const CAPTURE_CAPS =
  V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_OVERLAY | V4L2_CAP_STREAMING | V4L2_CAP_IO_MC;
const CAPTURE_NODE = { name: 'demo capture', entry: 'video0' };

type Overlays = Record<'capture' | 'output', DemoOverlay>;
export type DemoBoard = DemoKernel & {
  bus: DemoBus;
  card: DemoCard;
  overlays: Overlays;
  capture: DemoCapture;
};

/** Puts an I2C client into sysfs, and returns its folder. */
export function addClient(kernel: DemoKernel, driver: string, address: number): string {
  const entry = `${DEMO_BUS}-${hexDigits(address, 4)}`;
  const folder = `${BUS_FOLDER}/${entry}`;
  for (const path of [folder, `${I2C_DEVICES}/${entry}`]) {
    kernel.links.set(path, folder);
    kernel.links.set(`${path}/driver`, `/sys/bus/i2c/drivers/${driver}`);
    kernel.links.set(`${path}/subsystem`, '/sys/bus/i2c');
    kernel.files.set(`${path}/name`, () => driver);
  }
  return folder;
}

function addCardNodes(kernel: DemoKernel, card: DemoCard, queue: DemoCapture): Overlays {
  const parent = CARD_FOLDER;
  const capture = createCaptureOverlay();
  const output = createOutputOverlay();
  kernel.addNode(CAPTURE_NODE.entry, {
    name: CAPTURE_NODE.name,
    parent,
    ioctl: withReports(
      kernel,
      queue,
      queue.addTo(withOverlay(capture, cardNode(kernel, card, CAPTURE_CAPS))),
    ),
  });
  kernel.queues.set(`/dev/${CAPTURE_NODE.entry}`, queue);
  kernel.addNode('video1', {
    name: 'demo output',
    parent,
    ioctl: withOverlay(output, cardNode(kernel, card, V4L2_CAP_VIDEO_OUTPUT_OVERLAY)),
  });
  kernel.addNode('radio0', { name: 'demo radio', parent, ioctl: cardNode(kernel, card) });
  kernel.devices.set('/dev/fb0', framebufferNode(output));
  kernel.files.set(`${GRAPHICS_CLASS}/fb0/stride`, () =>
    String(output.framebuffer.format.bytesPerLine),
  );
  return { capture, output };
}

/** Creates a simulated capture card, which answers system calls with the same structs as Linux. */
export function createDemoBoard(clock: chips.Clock = () => performance.now()): DemoBoard {
  const kernel = new DemoKernel(clock);
  const bridge = chips.createBridge(clock);
  const { address, mask } = chips.SENSOR_RESET;
  const isAwake = addRuntimePower(kernel, addClient(kernel, 'demo-sleeper', 0x10));
  const imager = createSensor(clock);
  const isOutOfReset = (): boolean => !(bridge.read(address) & mask);
  const bus = new DemoBus({
    0x21: { chip: imager, answers: isOutOfReset },
    0x5c: { chip: chips.createDecoder(clock) },
    0x1a: { chip: chips.createAudioCodec() },
    0x10: { chip: chips.createSleepySensor(), addressBytes: 2, answers: isAwake },
    0x50: { chip: chips.createEeprom() },
  });
  kernel.links.set(`${I2C_DEVICES}/i2c-${DEMO_BUS}`, BUS_FOLDER);
  kernel.files.set(`${BUS_FOLDER}/name`, () => 'demo bus');
  kernel.files.set(`${I2C_DEVICES}/i2c-${DEMO_BUS}/name`, () =>
    kernel.readText(`${BUS_FOLDER}/name`)!,
  );
  bus.onTransfer = (messages, result) => kernel.tracefs.emitTransfer(DEMO_BUS, messages, result);
  kernel.devices.set(busNode(DEMO_BUS), i2cNode(bus));

  const sensor = subdevDriver(bus, 'demo-sensor', 0x21, { errnoAsValue: true });
  const card: DemoCard = {
    driver: 'demo-capture',
    card: 'Simulated capture card',
    busInfo: 'platform:demo-capture',
    extraCaps: V4L2_CAP_VIDEO_OVERLAY | V4L2_CAP_VIDEO_OUTPUT_OVERLAY,
    bridge: bridgeDriver(bridge, bus),
    subdevs: [
      subdevDriver(bus, 'demo-decoder', 0x5c, { isGap: chips.isDecoderGap }),
      sensor,
      subdevDriver(bus, 'demo-audio', 0x1a),
      { name: 'demo-scaler' },
      { name: subdevName('demo-sleeper', 0x10) },
    ],
  };
  const capture = new DemoCapture(imager, bridge, isOutOfReset, clock);
  const overlays = addCardNodes(kernel, card, capture);
  addReceiverRegisters(kernel, CARD_FOLDER, capture);
  const { controls } = new SensorDriver(kernel, bus, clock);
  kernel.addNode('v4l-subdev0', {
    name: sensor.name,
    parent: addClient(kernel, 'demo-sensor', 0x21),
    ioctl: withPadFormat(imager, bus, withControls(controls, subdevNode(kernel, sensor))),
  });
  addMediaDevice(kernel, card, CARD_FOLDER, [
    { name: sensor.name, entry: 'v4l-subdev0' },
    CAPTURE_NODE,
  ]);
  return Object.assign(kernel, { bus, card, overlays, capture });
}
