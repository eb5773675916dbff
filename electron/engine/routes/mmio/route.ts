// Reads a CSI-2 receiver's named registers through /dev/mem. Only the built-in list of registers
// decides what is in reach, and only sysfs decides where, so no request can name other memory.
import { FailureError, type Failure } from '@shared/base/failure';
import type { RegisterRange } from '@shared/model/address-ranges';
import { powerProblem } from '@shared/model/power';
import { BLOCK_REGISTER_BYTES } from '@shared/model/receivers/register-blocks';
import { inRuns } from '@shared/base/runs';
import { confirmWindow, type MappedDevice } from '../../../hardware/sysfs/mapped-devices';
import { needsRoot } from '../../../hardware/system/explain';
import {
  blocked,
  plain,
  warning,
  type RouteContext,
  type RouteDefinition,
  type RouteOption,
} from '../../ports/route-option';
import { MmioWire, READ_ONLY } from './wire';

const NEEDS_ROOT: Failure = needsRoot("Reading a receiver's registers needs root", 'EPERM');

const NOTES = [
  warning(
    "A zero proves nothing: the driver's interrupt handler clears error flags as soon as they are set.",
  ),
  plain('Lanes stop between packets, so watch their state for a while.'),
];

function rangesOf({ block }: MappedDevice): RegisterRange[] {
  const size = BLOCK_REGISTER_BYTES;
  const offsets = Object.values(block.registers).map(([offset]) => offset);
  return inRuns(offsets, (before, offset) => offset === before + size).map((run) => ({
    first: BigInt(run[0]),
    last: BigInt(run.at(-1)!),
    step: size,
    size,
  }));
}

export const mmioRoute: RouteDefinition = { route: 'mmio', title: 'Mapped memory', find };

function find({
  attachment,
  descriptors,
  sysAdmin,
  powerNow,
}: RouteContext): RouteOption | undefined {
  const device = attachment.mapped;
  if (!device) return undefined;
  const ranges = rangesOf(device);
  return {
    node: '/dev/mem',
    ...(sysAdmin ? { readable: true, writable: false, blocker: READ_ONLY } : blocked(NEEDS_ROOT)),
    profile: device.block.name,
    facts: { ranges },
    notes: NOTES,
    connect() {
      confirmWindow(descriptors.system, device, ranges.at(-1)!.last + BigInt(BLOCK_REGISTER_BYTES));
      return {
        wire: new MmioWire(device, () => {
          const power = powerNow()!;
          const problem = powerProblem(power);
          if (problem) throw new FailureError(problem.failure);
          return power;
        }),
      };
    },
  };
}
