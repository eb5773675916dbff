import { expect, test } from 'vitest';
import * as abi from '../hardware/abi/capture';
import { DemoCapture } from './capture';
import { createSensor } from './sensor';

test('the time that drawing takes is not in a timestamp', () => {
  const { buffer, VIDIOC_QBUF, VIDIOC_DQBUF } = abi.captureAbi(8);
  const settings = { ...createSensor(() => 0).settings(), width: 4, height: 2 };
  let now = 0;
  function slowSettings() {
    now += 3;
    return settings;
  }
  const sensor = {
    sendsFrames: () => true,
    frames: () => now / 32,
    frameMs: () => 32,
    settings: slowSettings,
  };
  const bridge = { read: (address) => (address === 0x18 ? 0x20004 : 8) };
  const clock = () => now;
  const ioctl = new DemoCapture(sensor, bridge, () => true, clock).addTo(() => -1);
  const struct = Buffer.alloc(256);
  expect([ioctl(VIDIOC_QBUF, struct), ioctl(abi.VIDIOC_STREAMON, struct)]).toEqual([0, 0]);
  now = 40;
  expect(ioctl(VIDIOC_DQBUF, struct)).toBe(0);
  expect(struct.readUInt32LE(buffer['timestamp.tv_usec'])).toBe(32_000);
});
