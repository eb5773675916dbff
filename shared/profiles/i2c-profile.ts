import type { Hazard, RegisterRange } from './profile';

export type ByteOrder = 'big' | 'little';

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

/** What is known of a chip as it answers on /dev/i2c-N. */
export interface I2cProfile extends WireFormat {
  driver: string;
  /** Matches the client's `name` in sysfs, or its driver's name. */
  models: RegExp;
  /** Sorted and disjoint. Every address outside them is refused. */
  ranges: RegisterRange[];
  readHazards?: Hazard[];
  writeHazards?: Hazard[];
  /** Selects the page, but cannot be read, so Regscope could not restore it and leaves it alone. */
  bankSelector?: number;
  /** The driver's debug callbacks give wrong results, so this route comes first. */
  preferred?: boolean;
  notes?: string[];
}
