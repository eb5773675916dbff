// Unbinds and binds I2C drivers, and lists deferred probes and missing V4L2 sub-devices.
import { FailureError } from '@shared/base/failure';
import type { KernelState } from '@shared/model/kernel-state';
import { Errno, errnoName } from '../system/errno';
import { needsRoot } from '../system/explain';
import { I2C_DEVICES } from '../sysfs/bus-folders';
import type { I2cClient } from './clients';
import { baseName } from '../sysfs/nodes';
import type { System } from '../system/system';

const DEBUGFS = '/sys/kernel/debug';
const DRIVERS = '/sys/bus/i2c/drivers';

export function boundDriver(system: System, { sysfsName }: I2cClient): string | undefined {
  const folder = system.resolve(`${I2C_DEVICES}/${sysfsName}/driver`);
  return folder && baseName(folder);
}

export function unbind(system: System, client: I2cClient, driver: string): void {
  const errno = -system.writeText(`${DRIVERS}/${driver}/unbind`, client.sysfsName);
  if (errno <= 0) return;
  if (errno === Errno.EACCES) throw new FailureError(needsRoot('Unbinding needs root', 'EACCES'));
  const cure =
    errno === Errno.ENOENT
      ? 'The driver does not allow unbinding. Reload its module instead.'
      : undefined;
  throw new FailureError({
    cause: `The ${driver} driver was not unbound`,
    errno: errnoName(errno),
    cure,
  });
}

/** The path of a driver's sysfs `bind` file. Writing a client's name to it binds that client. */
export function bindFile(driver: string): string {
  return `${DRIVERS}/${driver}/bind`;
}

/**
 * Binds a driver to the client, and returns 0 or the probe's errno. If `driver` is undefined, the
 * kernel chooses one and does not report a failed probe.
 */
export function bind(system: System, client: I2cClient, driver: string | undefined): number {
  const path = driver === undefined ? '/sys/bus/i2c/drivers_probe' : bindFile(driver);
  return Math.max(-system.writeText(path, client.sysfsName), 0);
}

/**
 * Parses the debugfs file `pending_async_subdevices`. Each waiting device has a line that ends in a
 * colon, followed by an indented line for each sub-device that it waits for.
 */
function parseAwaited(text: string): KernelState['awaited'] {
  const awaited: KernelState['awaited'] = [];
  for (const line of text.split('\n').filter(Boolean)) {
    if (line.startsWith(' ')) awaited.at(-1)?.subdevs.push(line.trim());
    else awaited.push({ waiter: line.replace(/:$/, ''), subdevs: [] });
  }
  return awaited.filter(({ subdevs }) => subdevs.length > 0);
}

/**
 * Lists deferred probes and missing V4L2 sub-devices. Both lists are empty if debugfs is not
 * mounted or not readable.
 */
export function listWaiting(system: System): Pick<KernelState, 'deferred' | 'awaited'> {
  const deferred = (system.readText(`${DEBUGFS}/devices_deferred`) ?? '')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'))
    .map(([device = '', reason = '']) => ({ device, reason: reason.trim() }));
  const pending = system.readText(`${DEBUGFS}/v4l2-async/pending_async_subdevices`);
  return { deferred, awaited: parseAwaited(pending ?? '') };
}
