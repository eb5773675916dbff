import type { ByteOrder } from '../base/bits';
import type { Failure } from '../base/failure';
import type { Hazard, RegisterRange } from './address-ranges';
import { isEeprom, type BusAddress } from './bus-address';
import type { Paging } from './paging';
import type { WireFormat } from './wire-format';

/** The ID of a way to a chip's registers, such as `v4l2` or `i2c`. The engine lists them. */
export type Route = string;

export interface Power {
  /** The runtime PM status from the kernel's `runtime_status`, such as `active` or `suspended`. */
  status: string;
  /** True while Regscope keeps the chip powered. */
  kept: boolean;
  /**
   * Set if the chip's receiver powers it: while a video node is open, or while it streams. Without
   * runtime PM, `status` is then `unknown` unless Regscope itself is doing that.
   */
  by?: 'node' | 'stream';
  /** The chip responds to accesses even while it is runtime-suspended. */
  answersAsleep?: boolean;
  /**
   * Set for a receiver's memory-mapped registers. True unless Regscope itself keeps the receiver
   * powered or streams through it, and the registers are then not read.
   */
  isUnheld?: boolean;
  /** Set if the driver has failed to resume or suspend the chip. */
  fault?: Failure;
}

/** The user's settings for one chip, which add to what the built-in chip library says about it. */
export interface ChipSettings {
  /** The address ranges to browse and dump, such as `0x00-0xff, 0x3000-0x30ff`. */
  ranges?: string;
  step?: number;
  addressBits?: number;
  valueBits?: number;
  byteOrder?: ByteOrder;
  /** The chip auto-increments the register address, so burst transfers are allowed. */
  burst?: boolean;
  via?: Route;
  /** The name of the library entry to use for this chip. */
  chip?: string;
  /** The address of the chip's page selector register. */
  pageRegister?: number;
  /**
   * Registers that the chip's map says not to read. `address` is text, as in `0x44` or `2:0x44`.
   */
  hazards?: { address: string; size: number; reason: string }[];
}

export interface Layout {
  /**
   * The ranges browsed and dumped by default. Empty if neither a profile nor the user gives any.
   */
  ranges: RegisterRange[];
  /** Every address that may be accessed, including those that are not browsed by default. */
  reach: RegisterRange[];
  readHazards: Hazard[];
  writeHazards: Hazard[];
}

export interface ChipNote {
  text: string;
  /** The note is a warning: values or writes may be wrong in a way that Regscope cannot detect. */
  warns: boolean;
}

export interface Chip {
  /**
   * A stable identifier for the chip. It is built from names only, so it stays the same after a
   * restart or when sub-device indexes shift.
   */
  key: string;
  /**
   * The short ID for the user: `bridge0` or `subdev2`, as v4l2-dbg numbers the chips behind a
   * device node, or else the I2C `BUS:ADDR`.
   */
  id: string;
  name: string;
  /**
   * Other names that select this chip: its library entry, and the kernel's other names and numbers
   * for it.
   */
  aliases: string[];
  kind: 'bridge' | 'subdev';
  /**
   * The kernel lists no chips for this card, so this entry stands for its video node. It has
   * controls and frames, but no registers.
   */
  isOnlyNode?: boolean;
  /** The device node through which the chip was found. */
  device: string;
  route: Route;
  /** Each way to reach the registers (V4L2 debug ioctls, I2C). `blocker` says why one fails. */
  routes: { route: Route; title: string; node: string; blocker?: Failure }[];
  i2c?: BusAddress & { driver?: string; wire?: WireFormat };
  /** The I2C bus number, set only for an I2C chip whose address is unknown. */
  unplacedOnBus?: number;
  paging?: Paging;
  /** The chip's power state. Unset if Regscope can neither read that nor keep the chip powered. */
  power?: Power;
  readable: boolean;
  writable: boolean;
  /** A read and a write of the same address reach different registers, so read-back is useless. */
  noReadBack?: boolean;
  /** Why the chip cannot be read, or cannot be written. */
  blocker?: Failure;
  /** The name of the chip's entry in the chip library. */
  entry?: string;
  /** The name of the driver whose profile (known register layout) applies to this chip. */
  profile?: string;
  layout: Layout;
  notes: ChipNote[];
}

/** Returns the title of the route in use, such as `V4L2 debug`. */
export function routeTitle({ route, routes }: Chip): string {
  return routes.find((each) => each.route === route)?.title ?? route;
}

/**
 * Summarises how a chip is addressed. If the signature changes, cached values are invalid, since
 * the same address may now mean another register.
 */
export function routeSignature({ route, i2c, layout, paging }: Chip): string {
  return JSON.stringify([
    route,
    i2c?.wire,
    paging?.selector,
    layout.reach.map(({ size, step }) => [size, step]),
  ]);
}

export function mayBeEeprom({ route, i2c }: Chip): boolean {
  return route === 'i2c' && i2c !== undefined && isEeprom(i2c);
}
