import type { System } from '../system/system';

const WAY_TO_ENDPOINT = /^(ports?|endpoint)(@\w+)?$/;
const CELL_BYTES = 4;
/** MEDIA_BUS_TYPE_CSI2_CPHY as a cell. */
const C_PHY = '\0\0\0\x01';

function laneCounts(system: System, folder: string): number[] {
  return system.list(folder).flatMap((name) => {
    const path = `${folder}/${name}`;
    if (name === 'bus-type' && system.readText(path) === C_PHY) return NaN;
    // Lane numbers are small, so each byte decodes as one character and the length is in bytes.
    if (name === 'data-lanes') return (system.readText(path)?.length ?? 0) / CELL_BYTES;
    return WAY_TO_ENDPOINT.test(name) ? laneCounts(system, path) : [];
  });
}

/**
 * The number of `data-lanes` in the device tree. Undefined if there is no such property, if the
 * device's endpoints disagree, or on a C-PHY, whose trios carry more bits than lanes do.
 */
export function lanesOf(system: System, deviceFolder: string): number | undefined {
  const [lanes, other] = new Set(laneCounts(system, `${deviceFolder}/of_node`));
  return other === undefined && Number.isInteger(lanes) && lanes !== 0 ? lanes : undefined;
}
