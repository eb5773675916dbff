import type { ByteOrder } from '../profiles/i2c-profile';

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
