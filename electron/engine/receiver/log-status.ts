// Asks drivers for VIDIOC_LOG_STATUS, which they answer in the kernel log.
import { FailureError } from '@shared/base/failure';
import type { DriverStatus } from '@shared/model/receivers/receiver-report';
import { VIDIOC_LOG_STATUS } from '../../hardware/abi/debug';
import { withKernelLog } from '../../hardware/reports/kernel-log';
import { baseName, type DeviceNode } from '../../hardware/sysfs/nodes';
import type { Descriptors } from '../../hardware/system/descriptors';
import { Errno, errnoName } from '../../hardware/system/errno';

/**
 * Whether asking a node needs its stream. Some drivers of an SoC's blocks read their registers
 * without powering them, which can hang the board. A chip on I2C at worst does not answer.
 */
export function needsStream({ system }: Descriptors, { isOfSoc, parent }: DeviceNode): boolean {
  return isOfSoc && baseName(system.resolve(`${parent}/subsystem`) ?? '') !== 'i2c';
}

/** Returns the driver's lines, which are none if it has no status to give. */
export function logStatus(descriptors: Descriptors, { path, name }: DeviceNode): DriverStatus {
  const { system } = descriptors;
  const texts = withKernelLog(system, 'now', (log) => {
    // Asking can clear a chip's error flags, so first make sure that the answer can be read.
    log.read();
    const result = descriptors.visit(path, (descriptor) =>
      system.ioctl(descriptor, VIDIOC_LOG_STATUS, Buffer.alloc(4)),
    );
    if (result < 0 && result !== -Errno.ENOTTY)
      throw new FailureError({ cause: `${name} gave no status`, errno: errnoName(-result) });
    return log.read().map(({ text }) => text);
  });
  const start = texts.findIndex((text) => text.includes(' START STATUS '));
  const end = texts.findLastIndex((text) => text.includes(' END STATUS '));
  const answer = start === -1 ? [] : texts.slice(start + 1, end === -1 ? undefined : end);
  const lines = answer.flatMap((text) => text.replaceAll('\t', ' ').split('\n'));
  return { node: path, name, lines: lines.filter((line) => line.trim() !== '') };
}
