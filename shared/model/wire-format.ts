import type { ByteOrder } from '../base/bits';

/** How a chip's registers travel on the bus. Each range has its own value width and step. */
export interface WireFormat {
  /** Sent high byte first. */
  addressBytes: number;
  /** Of values wider than a byte. */
  byteOrder: ByteOrder;
  /** A 32-bit register travels as two halves in that order, the low one first. */
  lowHalfFirst?: boolean;
  /** A long read goes on to the next registers, so that they can be read in one burst. */
  autoIncrement: boolean;
  /** SCCB chips need a stop, not a repeated start, between the address and the read. */
  stopBeforeRead?: boolean;
}

/** A register's value with its halves in the order of the wire, or the other way round. */
export function inHalfOrder(
  value: bigint,
  size: number | undefined,
  format: Pick<WireFormat, 'lowHalfFirst'> | undefined,
): bigint {
  return format?.lowHalfFirst && size === 4 ? ((value & 0xffffn) << 16n) | (value >> 16n) : value;
}
