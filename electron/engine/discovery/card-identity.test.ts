import { expect, test } from 'vitest';
import { DemoKernel } from '../../demo/kernel';
import { identityOf } from './card-identity';
import { blankCard } from './found-card';
import { listNodes, V4L2_CLASS } from '../../hardware/sysfs/nodes';

const CONTROLLER = '/sys/devices/pci0000:00/0000:00:14.0';

test.each([
  ['pci', '/sys/devices/pci0000:00/0000:03:00.0', 'cx8800', 'cx8800', 'PCI:0000:03:00.0'],
  ['usb', `${CONTROLLER}/usb1/1-2/1-2.4/1-2.4:1.0`, 'em28xx', 'em28xx', 'usb-0000:00:14.0-2.4'],
  [
    'platform',
    '/sys/devices/platform/soc/fe801000.csi',
    'unicam',
    'unicam',
    'platform:fe801000.csi',
  ],
  ['platform', '/sys/devices/platform/grabber.0', undefined, 'grabber', 'platform:grabber.0'],
  ['spi', '/sys/devices/platform/spi/spi0.0', undefined, '', ''],
])('a card on %s at %s is described with no node opened', (bus, parent, bound, driver, busInfo) => {
  const kernel = new DemoKernel();
  kernel.addNode('video0', { name: 'a node', parent, ioctl: () => 0 });
  kernel.links.set(`${V4L2_CLASS}/video0/device/subsystem`, `/sys/bus/${bus}`);
  if (bound)
    kernel.links.set(`${V4L2_CLASS}/video0/device/driver`, `/sys/bus/${bus}/drivers/${bound}`);
  kernel.files.set(`${CONTROLLER}/usb1/serial`, () => '0000:00:14.0');
  const nodes = listNodes(kernel);
  const card = blankCard(parent, nodes, 'a node', bound || nodes[0].driver);
  expect(identityOf(kernel, card)).toEqual({ driver, card: 'a node', busInfo });
  expect(kernel.opened).toEqual([]);
});
