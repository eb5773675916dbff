import type { ByteOrder } from '../../base/bits';
import type { Chip } from '../../model/chip';

/** What is known of the chip that exported steps are for. */
export interface ExportTarget {
  name?: string;
  bus?: number;
  /** 7-bit. */
  busAddress?: number;
  addressBits?: number;
  valueBits?: number;
  /** Of a wide register on the wire. */
  byteOrder?: ByteOrder;
  stopBeforeRead?: boolean;
  device?: string;
  /** As v4l2-dbg names it, such as `subdev2`. */
  chipId?: string;
}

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
