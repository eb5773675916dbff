// Guesses from a function's name whether it reads or writes registers.
import type { Call } from './call';

export const WRITE_VERB =
  /write|wrt|(?<![a-z])wr(?![a-z])|update_?bits|(set|clear)_bits$|set_?reg|reg_?set/i;

/** Matches "read" or "rd" in a name, but not the "read" in `thread`, `ready` or `readout`. */
const READ_VERB = /(?<!th|sp|al)read(?!y|out)|(?<![a-z])rd(?![a-z])/i;
const QUERY_VERB = /read|get|poll|check|cmp|wait/i;
const NO_REGISTER =
  /^(fwrite|write[bwlq](_relaxed)?|iowrite\w+|\w*(gpio|file|serial|uart|(?<!b)lock|log|spi_write$)\w*)$/i;
/** Functions that send raw bytes on the bus, so their first number is not a register address. */
const RAW_TRANSFER =
  /^(writeto(_then_readfrom)?|writevto|(i2c_smbus_)?write_(byte|quick)|i2c_(rdwr|transfer|master_send)|hal_i2c_master_transmit\w*)$/i;
const BUS = /i2c|iic|sccb|twi|wire|bus|dev|cam|sensor|msg/i;
const MANY_REGISTERS = /table|array|list|reg|seq|setting|i2c|sensor|burst/i;
const TABLE_PLAYER = /write|table|array|load|list|regs|init|patch/i;
const HARMLESS =
  /print|log|dbg|debug|err|warn|info|assert|mem(set|cpy|cmp)|alloc|gpio|pin|^(min|max|clamp|range|bytes|bytearray|pack|format|divmod|genmask|field_|div_|test_)/i;
const MOST_ARGUMENTS = 4;

export function isHarmless(name: string): boolean {
  return HARMLESS.test(name);
}

export function namesRead(name: string): boolean {
  return READ_VERB.test(name) && !WRITE_VERB.test(name);
}

/** True if the name suggests a function that writes a whole table passed to it as an argument. */
export function namesTablePlayer(name: string): boolean {
  return TABLE_PLAYER.test(name) && !/size|count|len/i.test(name) && !namesRead(name);
}

/**
 * True if the call looks like a register write. `isDeclared` means that the file declares the
 * function with an address and a value among its parameters.
 */
export function isWrite({ name, receiver, args }: Call, isDeclared: boolean): boolean {
  if (NO_REGISTER.test(name)) return false;
  if (isDeclared) return !QUERY_VERB.test(name) || WRITE_VERB.test(name);
  // Files and sockets also have a plain `write`. As a method, `write_byte` is the SMBus call that
  // sends one raw byte.
  const isRaw = RAW_TRANSFER.test(name) && (receiver !== '' || !/^write_byte$/i.test(name));
  if (isRaw || /^(write|WRITE)$/.test(name) || /^wr$/i.test(name))
    return /^board$/i.test(receiver) && args.length === 3;
  return WRITE_VERB.test(name) && args.length > 1;
}

/**
 * True if an external function might write a register, although `isWrite` does not recognise it.
 */
export function mightWrite({ name, receiver, args }: Call): boolean {
  if (NO_REGISTER.test(name)) return false;
  if (RAW_TRANSFER.test(name) || /^load_?(regs|table)/i.test(name)) return true;
  if (WRITE_VERB.test(name) && (MANY_REGISTERS.test(name) || BUS.test(receiver))) return true;
  if (QUERY_VERB.test(name) || HARMLESS.test(name) || args.length > MOST_ARGUMENTS) return false;
  // Match a hex constant followed by a number, as in `poke(0x3008, 2)`.
  const [address, value] = args.slice(-2);
  return /^0x/i.test(address?.text ?? '') && value?.value !== undefined;
}
