// What the demo's receiver tells the kernel: its errors, its interrupts and its status.
import { VIDIOC_LOG_STATUS } from '../hardware/abi/debug';
import type { DemoCapture } from './capture';
import type { DemoKernel, IoctlHandler } from './kernel';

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
