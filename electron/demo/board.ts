import { DemoBus } from './bus';
import * as chips from './chips';
import { bridgeDriver, subdevDriver, subdevName } from './drivers';
import { DemoKernel } from './kernel';
import { cardNode, subdevNode, type DemoCard } from './v4l2-core';

const CARD_FOLDER = '/sys/devices/platform/demo-capture';

export type DemoBoard = DemoKernel & { bus: DemoBus; card: DemoCard };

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
    bridge: bridgeDriver(bridge, bus),
    subdevs: [decoder, sensor, subdevDriver(bus, 'demo-audio', 0x1a), { name: 'demo-scaler' }],
  };
  const parent = CARD_FOLDER;
  kernel.addNode('video0', { name: 'demo capture', parent, ioctl: cardNode(kernel, card) });
  kernel.addNode('radio0', { name: 'demo radio', parent, ioctl: cardNode(kernel, card) });
  kernel.addNode('v4l-subdev0', {
    name: subdevName('demo-sensor', 0x21),
    parent: `${CARD_FOLDER}/i2c-1/1-0021`,
    ioctl: subdevNode(kernel, sensor),
  });
  return Object.assign(kernel, { bus, card });
}
