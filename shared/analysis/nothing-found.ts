// Explains a host on which no chip can be reached, which is the commonest first result.
import type { Failure } from '../base/failure';
import { count } from '../base/text';
import { videoNodesOf, type Inventory } from '../model/inventory';
import type { I2cState } from '../model/kernel-state';

/** How many nodes or I2C clients are named. The rest are only counted. */
const MOST_NAMED = 6;

export interface Check {
  subject: string;
  /** What the check found, if it passed. */
  finding?: string;
  failure?: Failure;
}

function named(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function checkVideo({ cards }: Inventory): Check {
  const subject = 'Devices';
  const withNodes = cards.filter((card) => videoNodesOf(card));
  const nodes = withNodes.flatMap((card) => videoNodesOf(card)!);
  if (nodes.length === 0) {
    const cure = "Most receivers make theirs only once the sensor's driver has bound.";
    return { subject, failure: { cause: 'There is no video node', cure } };
  }
  const drivers = named([...new Set(withNodes.map(({ driver, name }) => driver || name))]);
  return { subject, finding: `${count(nodes.length, 'node')}, of ${drivers}: ${named(nodes)}` };
}

function checkBuses({ buses, hasNodes }: I2cState): Check {
  const subject = 'I2C';
  if (buses === 0) {
    const cure =
      "Enable the camera's bus in the device tree, and load the driver of its controller.";
    return { subject, failure: { cause: 'There is no I2C bus', cure } };
  }
  const finding = buses === 1 ? '1 bus' : `${buses} buses`;
  if (hasNodes) return { subject, finding };
  const cause = `The kernel has ${finding}, but no /dev/i2c-N, since i2c-dev is not loaded`;
  return { subject, failure: { cause, cure: 'Run "sudo modprobe i2c-dev".' } };
}

function checkCamera({ unbound }: I2cState): Check[] {
  const undeclared = {
    cause: 'No known camera chip is declared on any I2C bus, and Regscope never scans one',
    cure: "Enable the camera's device-tree overlay and reboot, or load the module of its card. To reach a chip without a driver, give its bus and address.",
    fix: 'giveBusAddress' as const,
  };
  const withoutDriver = {
    cause: `No driver is bound to ${named(unbound)}`,
    cure: 'If one is the camera, load its module with modprobe, or see in dmesg why its probe failed.',
  };
  return [
    { subject: 'Camera', failure: undeclared },
    ...(unbound.length > 0 ? [{ subject: 'Drivers', failure: withoutDriver }] : []),
  ];
}

/** Says what the host has, why no chip is listed, and what to try next. */
export function checkEmptyHost(inventory: Inventory, i2c: I2cState): Check[] {
  return [checkVideo(inventory), checkBuses(i2c), ...checkCamera(i2c)];
}
