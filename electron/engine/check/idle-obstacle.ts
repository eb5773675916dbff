import type { System } from '../../hardware/system/system';
import { SLEEP_TIMEOUT_MS } from '../devices/await-sleep';
import type { Target } from '../devices/target';

/** The time that a driver's suspend callback may take. */
const SUSPEND_MS = 1000;

/** Why a chip may rightly stay powered while idle, through no fault of its driver. */
export function idleObstacle(system: System, target: Target): string | undefined {
  const folder = target.supply.attachment.client?.folder;
  if (target.powerNow()?.by) return 'On this board the receiver decides when the sensor is powered';
  if (folder === undefined) return 'It is no I2C device, so its power state is unknown';
  const read = (file: string): string | undefined => system.readText(`${folder}/${file}`);
  if (read('power/control') === 'on') return 'It is kept powered: its power/control is "on"';
  const delayMs = Number(read('power/autosuspend_delay_ms') ?? 0);
  if (delayMs < 0 || delayMs > SLEEP_TIMEOUT_MS - SUSPEND_MS)
    return `Its autosuspend delay of ${delayMs} ms is longer than the check waits`;
  // A device link can tie the sensor's power to another device's, such as its lens.
  const consumer = system
    .list(folder)
    .filter((name) => name.startsWith('consumer:'))
    .find(
      (link) =>
        read(`${link}/runtime_pm`) === '1' &&
        read(`${link}/consumer/power/runtime_status`) === 'active',
    );
  return consumer && `${consumer.split(':').slice(2).join(':')} is active, and keeps it powered`;
}
