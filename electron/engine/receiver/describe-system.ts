// Gathers what a report says of the host: its board, and the cameras' lines of its kernel log.
import {
  describeRecord,
  isOfCamera,
  joinCameras,
  type Camera,
} from '@shared/analysis/logs/camera-log';
import { attempt } from '@shared/base/failure';
import type { EngineCalls, SystemFacts } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { withKernelLog } from '../../hardware/reports/kernel-log';
import type { System } from '../../hardware/system/system';
import type { Catalog } from '../devices/catalog';
import { cameraOfChips, cameraPathOf } from '../devices/camera-path';

type Devices = Pick<Catalog, 'system' | 'target' | 'allTargets' | 'survey'>;

const DMI = '/sys/class/dmi/id';

function boardOf(system: System): string | undefined {
  const model = system.readText('/sys/firmware/devicetree/base/model')?.replaceAll('\0', '');
  const ofPc = (): string =>
    ['sys_vendor', 'product_name']
      .flatMap((file) => system.readText(`${DMI}/${file}`) ?? [])
      .join(' ');
  return (model ?? ofPc()) || undefined;
}

/** Every camera. An I2C client without a driver counts too, as it may be a sensor whose probe failed. */
function everyCamera({ system, allTargets, survey }: Devices): Camera {
  const nodes = survey?.nodesInScope() ?? [];
  const unbound = survey?.clients().filter(({ driver }) => driver === undefined) ?? [];
  return joinCameras([
    cameraOfChips(system, allTargets),
    ...nodes.map((node) => cameraPathOf(system, node)),
    {
      devices: [],
      names: unbound.map(({ sysfsName }) => sysfsName),
      otherNames: [],
      hasNeighbour: false,
    },
  ]);
}

export function describeSystem(
  catalog: Devices,
  { chips, wholeLog }: PayloadOf<EngineCalls['describeSystem']>,
): SystemFacts {
  const { system } = catalog;
  const log = attempt(() => {
    const camera =
      chips.length > 0
        ? cameraOfChips(
            system,
            chips.map((key) => catalog.target(key)),
          )
        : everyCamera(catalog);
    return withKernelLog(system, 'boot', (kernelLog) => {
      const records = kernelLog
        .read()
        .filter((record) => wholeLog === true || isOfCamera(camera, record));
      return { lines: records.map(describeRecord), hasLostRecords: kernelLog.hasLostRecords };
    });
  });
  return { board: boardOf(system), hostName: system.readText('/proc/sys/kernel/hostname'), log };
}
