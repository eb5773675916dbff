import type { ByteOrder } from '../../base/bits';
import { definedOf } from '../../base/objects';
import { findEntry } from '../../chips/library';
import type { RegisterRange } from '../../model/address-ranges';
import type { Chip } from '../../model/chip';
import { isChipIndex } from '../../model/find-chip';
import type { Paging } from '../../model/paging';
import type { WireFormat } from '../../model/wire-format';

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
  lowHalfFirst?: boolean;
  stopBeforeRead?: boolean;
  paging?: Paging;
  device?: string;
  /** As v4l2-dbg names it, such as `subdev2`. */
  chipId?: string;
}

function wireTarget(wire: WireFormat | undefined, ranges: readonly RegisterRange[]): ExportTarget {
  const sizes = new Set(ranges.map(({ size }) => size));
  const [size] = sizes.size === 1 ? sizes : [];
  return {
    addressBits: wire && wire.addressBytes * 8,
    valueBits: size ? size * 8 : undefined,
    byteOrder: wire?.byteOrder,
    lowHalfFirst: wire?.lowHalfFirst,
    stopBeforeRead: wire?.stopBeforeRead,
  };
}

/** What generated code must know to reach a chip. */
export function exportTargetOf({ name, i2c, layout, device, id, paging }: Chip): ExportTarget {
  return definedOf({
    name,
    paging,
    bus: i2c?.bus,
    busAddress: i2c?.address,
    ...wireTarget(i2c?.wire, layout.reach),
    ...(isChipIndex(id) && { device, chipId: id }),
  });
}

/** The same for a chip that is not here, as far as the library tells. */
export function exportTargetOfEntry(name: string | undefined): ExportTarget {
  const { i2c, paging } = findEntry(name) ?? {};
  return definedOf({ paging, ...wireTarget(i2c, i2c?.ranges ?? []) });
}
