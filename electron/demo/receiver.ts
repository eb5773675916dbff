// What the demo's receiver tells the kernel: its errors, its interrupts, its status and its
// memory-mapped registers.
import { VIDIOC_LOG_STATUS } from '../hardware/abi/debug';
import type { DemoCapture } from './capture';
import type { DemoKernel, IoctlHandler } from './kernel';
import { addRuntimePower } from './runtime-power';

const DEVICE = 'demo-capture';
const INFO = { level: 6 };

/** Returns an ioctl handler that serves VIDIOC_LOG_STATUS, and passes the rest to `others`. */
export function withReports(
  { reports }: DemoKernel,
  capture: DemoCapture,
  others: IoctlHandler,
): IoctlHandler {
  const named = (text: string): string => `${DEVICE} ${DEVICE}: ${text}`;
  reports.interrupts.set(DEVICE, () => capture.delivered);
  capture.onClockLost = () => reports.log(named('clock lane timeout'), { device: DEVICE });
  return (request, struct) => {
    if (request !== VIDIOC_LOG_STATUS) return others(request, struct);
    reports.log(`${DEVICE}: ====  START STATUS  ====`, INFO);
    reports.log(named(`Frames received: ${capture.delivered}`), { ...INFO, device: DEVICE });
    reports.log(`${DEVICE}: ====  END STATUS  ====`, INFO);
    return 0;
  };
}

const BLOCK = {
  name: '10000000.csi',
  driver: '/sys/bus/platform/drivers/demo-csi',
  base: 0x1000_0000n,
};
const CLOCK_ACTIVE = 0x100;

export function addReceiverRegisters(kernel: DemoKernel, card: string, capture: DemoCapture): void {
  const folder = `${card}/${BLOCK.name}`;
  kernel.links.set(`${BLOCK.driver}/${BLOCK.name}`, folder);
  kernel.files.set(`${BLOCK.driver}/${BLOCK.name}/modalias`, () => 'platform:demo-csi');
  kernel.reports.memory.push(`10000000-10000fff : ${BLOCK.name}\n`);
  addRuntimePower(kernel, folder);
  kernel.physical.set(BLOCK.base + 0x14n, () => (capture.hasClock ? CLOCK_ACTIVE : 0));
  kernel.physical.set(BLOCK.base + 0x100n, () => capture.delivered);
}
