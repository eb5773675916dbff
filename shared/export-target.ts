import type { ExportFormat, ExportTarget } from './exports/export-steps';
import type { StepList } from './imports/imported';
import type { Chip } from './model';

/** What generated code must know to reach a chip. */
export function exportTargetOf({ name, i2c, layout, device, id }: Chip): ExportTarget {
  const sizes = new Set(layout.reach.map(({ size }) => size));
  const [size] = sizes.size === 1 ? sizes : [];
  const target = {
    name,
    bus: i2c?.bus,
    busAddress: i2c?.address,
    addressBits: i2c?.wire && i2c.wire.addressBytes * 8,
    valueBits: size ? size * 8 : undefined,
    byteOrder: i2c?.wire?.byteOrder,
    stopBeforeRead: i2c?.wire?.stopBeforeRead,
    ...(/^(bridge|subdev)/.test(id) && { device, chipId: id }),
  };
  return Object.fromEntries(Object.entries(target).filter(([, value]) => value !== undefined));
}

/** Code cannot say that a register has no value, so those are left out and counted. */
export function expressible(
  list: StepList,
  format: ExportFormat,
): { list: StepList; leftOut: number } {
  const steps =
    format === 'csv' || format === 'json'
      ? list.steps
      : list.steps.filter(({ kind }) => kind !== 'gap');
  return { list: { ...list, steps }, leftOut: list.steps.length - steps.length };
}
