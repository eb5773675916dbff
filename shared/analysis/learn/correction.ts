/**
 * Changes to the names that the map reader extracts from a driver. The built-in library keeps a list
 * of them, and for a learnt chip they follow from what its driver does. Names are the driver's own.
 */
export interface Correction {
  /** The driver's source files, relative to drivers/media/i2c. The default is CHIP_NAME.c. */
  files?: string[];
  /** Cites a driver outside drivers/media/i2c. No source is then read: `add` has the registers. */
  source?: string;
  /** The chip's aliases, to use instead of the names in the driver's device ID tables. */
  names?: string[];
  moreNames?: string[];
  /** Keeps only the extracted registers whose macro names match. */
  only?: RegExp;
  drop?: RegExp;
  /** Drops wrongly extracted bit fields. The pattern is matched against `REGISTER.FIELD`. */
  dropFields?: RegExp;
  /** A prefix to remove from register names, for those that `shortName` does not already strip. */
  prefix?: RegExp;
  /** Value sizes in bytes, keyed by a regex for the unprefixed name. Uses the chip's byte order. */
  sizes?: Record<string, number>;
  /** Merges adjacent byte registers such as NAME_H and NAME_L into one value, NAME. */
  joinsParts?: boolean;
  /** Assigns register pages (banks) by macro name. The first pattern that matches is used. */
  pages?: [RegExp, number | number[]][];
  /** Maps a macro's name to the register page (bank) of that macro and all that follow it. */
  pagesFrom?: Record<string, number>;
  pageInHighByte?: boolean;
  /** Registers to add, as `ADDRESS NAME [BYTES [le]]` lines. They replace any at that address. */
  add?: string;
  /** Address ranges that the driver computes at run time, such as `0x7010-0x710f`, for dumps. */
  used?: string;
}
