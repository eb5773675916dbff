// Asks drivers for VIDIOC_LOG_STATUS, which they answer in the kernel log.
import { FailureError, type Failure } from '@shared/base/failure';
import type { DriverStatus } from '@shared/model/receivers/receiver-report';
import { VIDIOC_LOG_STATUS } from '../../hardware/abi/debug';
import { withKernelLog } from '../../hardware/reports/kernel-log';
import { baseName, type DeviceNode } from '../../hardware/sysfs/nodes';
import type { Descriptors } from '../../hardware/system/descriptors';
import { Errno, errnoName } from '../../hardware/system/errno';
import type { System } from '../../hardware/system/system';

/** On these buses, a device that is off at worst does not answer. */
const SAFE_BUSES = ['i2c', 'spi', 'usb', 'pci'];

/**
 * Says why a node must not be asked now, if so. Some drivers of an SoC's blocks read registers
 * without powering them, which can hang the board.
 */
export function obstacleToAsking(
  system: System,
  { parent, name }: DeviceNode,
  isStreaming: boolean,
): Failure | undefined {
  if (SAFE_BUSES.includes(baseName(system.resolve(`${parent}/subsystem`) ?? ''))) return undefined;
  if (!isStreaming)
    return {
      cause: "The receiver's own drivers were not asked for their status",
      cure: 'They may read registers that have a clock only during a stream.',
      fix: 'streamFirst',
    };
  // unicam accepts a stream without powering up while it waits for its other node.
  const power = system.readText(`${parent}/power/runtime_status`) ?? 'unsupported';
  return ['active', 'unsupported'].includes(power)
    ? undefined
    : {
        cause: `${name} was not asked for its status, since it is ${power} in spite of the stream`,
        cure: 'It may be waiting for a stream on another of its nodes.',
      };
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
