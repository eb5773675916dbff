import type { ByteOrder } from '../base/bits';

/** How a chip's registers travel on the bus. Each range has its own value width and step. */
export interface WireFormat {
  /** Sent high byte first. */
  addressBytes: number;
  /** Of values wider than a byte. */
  byteOrder: ByteOrder;
  /** A long read goes on to the next registers, so that they can be read in one burst. */
  autoIncrement: boolean;
  /** SCCB chips need a stop, not a repeated start, between the address and the read. */
  stopBeforeRead?: boolean;
  /**
   * A readable register, present on every page, that holds the page number. The address bits
   * above `addressBytes` are then the page.
   */
  pageSelector?: { address: number; size: number };
}
