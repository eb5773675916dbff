import type { ByteOrder } from '../base/bits';
import type { Failure } from '../base/failure';
import type { Hazard, RegisterRange } from './address-ranges';
import type { BusAddress } from './bus-address';
import type { WireFormat } from './wire-format';

export const ROUTE_NAMES = { v4l2: 'V4L2 debug', i2c: 'I2C' };
export type Route = keyof typeof ROUTE_NAMES;

export interface Power {
  /** The kernel's `runtime_status`, such as `active` or `suspended`. */
  status: string;
  /** Regscope is holding the chip on. */
  kept: boolean;
  /** Set once the driver has failed to wake the chip, or to put it to sleep. */
  fault?: Failure;
}

/** What the user has said about a chip, beyond its profile. */
export interface ChipSettings {
  /** Such as `0x00-0xff, 0x3000-0x30ff`. */
  ranges?: string;
  step?: number;
  addressBits?: number;
  valueBits?: number;
  byteOrder?: ByteOrder;
  /** The chip auto-increments. */
  burst?: boolean;
  via?: Route;
  /** Registers that the chip's map says not to read. Each address is `0x` hex. */
  hazards?: { address: string; size: number; reason: string }[];
}

export interface Layout {
  /** Browsed and dumped by default. Empty until a profile or the user gives some. */
  ranges: RegisterRange[];
  /** All that may be addressed. */
  reach: RegisterRange[];
  readHazards: Hazard[];
  writeHazards: Hazard[];
}

export interface ChipNote {
  text: string;
  /** Values or writes may be wrong in a way that cannot be detected. */
  warns: boolean;
}

export interface Chip {
  /** Made of names alone, so it survives index shifts and restarts. */
  key: string;
  /** `bridge0` or `subdev2`, as v4l2-dbg counts on `device`; else `BUS:ADDR`. */
  id: string;
  name: string;
  kind: 'bridge' | 'subdev';
  /** The node that it was found on. */
  device: string;
  route: Route;
  /** Every way to the chip, with what keeps each from reading. */
  routes: { route: Route; node: string; blocker?: Failure }[];
  i2c?: BusAddress & { driver?: string; wire?: WireFormat };
  /** A register that changes what all other addresses mean. */
  bankSelector?: bigint;
  /** Unset where the driver has no runtime power management. */
  power?: Power;
  readable: boolean;
  writable: boolean;
  /** Why it cannot be read, or cannot be written. */
  blocker?: Failure;
  /** The driver whose profile applies. */
  profile?: string;
  layout: Layout;
  notes: ChipNote[];
}
