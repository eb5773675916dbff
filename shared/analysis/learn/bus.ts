// Stands in for the I2C bus and the chip while a driver's function is run, and records each access.
import { Interpreter, type Observer, type OpenCall } from '../../formats/interpreter/interpreter';
import { LONGEST_BUFFER } from '../../formats/interpreter/kernel-helpers';
import {
  advanced,
  isPointer,
  toInt,
  toNumber,
  Unknown,
  type Memory,
  type Value,
} from '../../formats/interpreter/memory';
import {
  bitsOf,
  bytesOf,
  computedFrom,
  fromBytes,
  truncated,
  unknownFrom,
  type Int,
  type Origin,
} from '../../formats/interpreter/symbolic';
import type { CFunction } from '../../formats/interpreter/syntax';
import { cciRegister } from '../../formats/c/kernel-macros';
import type { Driver } from './driver';

export interface Access {
  kind: 'read' | 'write';
  address: Int;
  /** The width of the address, if the call shows it. */
  addressBytes?: number;
  /** The bytes in their order on the wire. Empty if their number is not known. */
  data: Int[];
  /** A read's address and data travel in separate transfers. */
  isSplit?: boolean;
  /** The calls that led to it, the outermost first. */
  calls: OpenCall[];
}

export interface Comparison {
  left: Int;
  right: Int;
  line: number;
}

/** What is known of the wire before a run. regmap and its like take it from a configuration. */
export interface BusSetup {
  /** Without it, a raw write cannot be split into address and data, and is not recorded. */
  addressBytes?: number;
  registerBytes: number;
  isLittleEndian?: boolean;
  /** The chip's contents by `byteKey`. Any other byte reads as an unknown number. */
  contents?: ReadonlyMap<string, bigint>;
}

/** A function's longest path in the kernel's sensor drivers takes about 10,000 steps. */
const LIMITS = { steps: 30_000, rounds: 16 };

const SMBUS = /i2c_smbus_(read|write)_(byte_data|word_data|word_swapped|i2c_block_data)$/;
const SMBUS_BYTE_DATA = 2n;
const REGMAP_BLOCK = /^regmap_(?:bulk|raw)_(read|write)$/;
/** One register of the configured width: regmap, and vendors' helpers that are in another file. */
const ONE_REGISTER = /^(?:regmap|sensor)_(read|write)$/;
const UPDATE = /^(?:regmap|cci)_(?:update|write|set|clear)_bits$/;
const CONTROL_ID = /^(V4L2|TEGRA_CAMERA)_CID_/;

export function byteKey({ address, byte }: NonNullable<Origin['register']>): string {
  return `${address}+${byte}`;
}

/** Gives a control's ID a number, so that a handler's `switch` can be steered to it. */
export function controlNumber(name: string): bigint {
  return Array.from(name).reduce(
    (sum, letter) => (sum * 31n + BigInt(letter.charCodeAt(0))) % 2n ** 30n,
    0n,
  );
}

export class Bus implements Observer {
  readonly accesses: Access[] = [];
  readonly comparisons: Comparison[] = [];
  /** The errors that the code surely reports after a read: their line, and the step of the run. */
  readonly failures: { line: number; step: number }[] = [];
  private readonly interpreter: Interpreter;
  private readonly readBytes = new Map<string, Int>();
  /** The last message written. If a read follows, it was that read's address. */
  private sent?: { bytes: Int[]; access?: Access; transfer: number };
  private transfers = 0;
  private doubtAtRead = -1;

  constructor(
    driver: Driver,
    private readonly setup: BusSetup,
  ) {
    this.interpreter = new Interpreter(driver.functions, this, LIMITS);
  }

  run(called: CFunction, args?: (Value | undefined)[]): this {
    this.interpreter.run(called, args);
    return this;
  }

  constant(name: string): bigint | undefined {
    return CONTROL_ID.test(name) ? controlNumber(name) : undefined;
  }

  compared(left: Int, right: Int, line: number): void {
    this.comparisons.push({ left, right, line });
  }

  failed(line: number): void {
    const { doubt, steps: step } = this.interpreter;
    if (doubt <= this.doubtAtRead) this.failures.push({ line, step });
  }

  call({ name, args }: OpenCall): Value | undefined {
    const [, second, third, fourth] = args;
    const raw = /i2c_master_(send|recv)$/.exec(name)?.[1];
    if (raw) {
      this.transfers++;
      this.message(raw === 'recv', second, toNumber(third));
      return third;
    }
    if (name.endsWith('i2c_transfer')) return this.transfer(second, third);
    const [, smbusVerb, smbusForm] = SMBUS.exec(name) ?? [];
    if (smbusForm) return this.smbus(smbusVerb === 'read', smbusForm, args);
    // The data of this call is in a union, so only the width of the access is recorded.
    if (name.endsWith('i2c_smbus_xfer') && args[5] === SMBUS_BYTE_DATA)
      return this.smbus(false, 'byte_data', [0n, args[4]!, new Unknown()]);
    if (/^cci_(read|write)$/.test(name)) return this.cci(name === 'cci_read', args);
    const { registerBytes, isLittleEndian = false } = this.setup;
    const blockVerb = REGMAP_BLOCK.exec(name)?.[1];
    if (blockVerb) {
      const length = (toNumber(fourth) ?? 0) * (name.includes('bulk') ? registerBytes : 1);
      return this.block(blockVerb === 'read', toInt(second), third, length);
    }
    if (UPDATE.test(name)) {
      const { address, size } = name.startsWith('cci')
        ? cciPlace(second)
        : { address: toInt(second), size: registerBytes };
      return this.number(false, address, computedFrom(toInt(fourth)), size, false);
    }
    const verb =
      args.length === 3 && !this.interpreter.functions.has(name) && ONE_REGISTER.exec(name)?.[1];
    return verb
      ? this.number(verb === 'read', toInt(second), third, registerBytes, isLittleEndian)
      : undefined;
  }

  private get memory(): Memory {
    return this.interpreter.memory;
  }

  private record(access: Omit<Access, 'calls'>): Access {
    const recorded = { ...access, calls: [...this.interpreter.stack] };
    this.accesses.push(recorded);
    return recorded;
  }

  private read(address: Int, length: number, details: Partial<Access> = {}): Int[] {
    this.doubtAtRead = this.interpreter.doubt;
    const data = Array.from({ length: length > LONGEST_BUFFER ? 0 : length }, (_, byte) => {
      if (typeof address !== 'bigint') return truncated(computedFrom(), 1);
      const register = { address, byte };
      const key = byteKey(register);
      // Reading a register again gives the same unknown number, as a retry loop expects.
      const known = this.setup.contents?.get(key) ?? this.readBytes.get(key);
      return (
        known ?? this.readBytes.set(key, unknownFrom({ tags: new Set(), register }, 8)).get(key)!
      );
    });
    return this.record({ kind: 'read', address, data, ...details }).data;
  }

  /** Reads a number into the variable that `value` points to, or writes `value`. */
  private number(
    isRead: boolean,
    address: Int,
    value: Value | undefined,
    size: number,
    isLittleEndian: boolean,
  ): bigint {
    const onWire = (bytes: Int[]): Int[] => (isLittleEndian ? bytes : bytes.toReversed());
    if (!isRead) this.record({ kind: 'write', address, data: onWire(bytesOf(toInt(value), size)) });
    else
      this.memory.store(
        value ?? 0n,
        size ? fromBytes(onWire(this.read(address, size))) : new Unknown(),
      );
    return 0n;
  }

  private block(
    isRead: boolean,
    address: Int,
    buffer: Value | undefined,
    length: number,
    addressBytes?: number,
  ): bigint {
    if (isRead) this.memory.storeBytes(buffer, this.read(address, length, { addressBytes }));
    else this.record({ kind: 'write', address, addressBytes, data: this.bytesAt(buffer, length) });
    return 0n;
  }

  private bytesAt(buffer: Value | undefined, length = 0): Int[] {
    return length > LONGEST_BUFFER ? [] : this.memory.loadBytes(buffer, length);
  }

  private cci(isRead: boolean, [, register, value]: Value[]): bigint {
    const { address, size, isLittleEndian } = cciPlace(register);
    return this.number(isRead, address, value, size, isLittleEndian);
  }

  private smbus(isRead: boolean, form: string, [, command, third, fourth]: Value[]): Value {
    const address = truncated(toInt(command), 1);
    if (form === 'i2c_block_data') {
      this.block(isRead, address, fourth, toNumber(third) ?? 0, 1);
      return isRead ? third! : 0n;
    }
    const size = form === 'byte_data' ? 1 : 2;
    const onWire = (bytes: Int[]): Int[] => (form === 'word_swapped' ? bytes.toReversed() : bytes);
    if (isRead) return fromBytes(onWire(this.read(address, size, { addressBytes: 1 })));
    this.record({
      kind: 'write',
      address,
      addressBytes: 1,
      data: onWire(bytesOf(toInt(third), size)),
    });
    return 0n;
  }

  private transfer(messages: Value | undefined, amount: Value | undefined): Value | undefined {
    this.transfers++;
    for (let at = 0; at < Math.min(toNumber(amount) ?? 0, 4) && isPointer(messages); at++) {
      const message = this.memory.load(advanced(messages, at));
      if (!(message instanceof Unknown)) break;
      const [flags, buffer, length] = ['flags', 'buf', 'len'].map(
        (name) => message.member(name).value,
      );
      this.message(bitsOf(toInt(flags))[0] === 1, buffer, toNumber(length));
    }
    return amount;
  }

  private message(isRead: boolean, buffer: Value | undefined, length: number | undefined): void {
    const { sent, transfers: transfer } = this;
    const addressOf = (bytes: Int[]): Int => fromBytes(bytes.toReversed());
    this.sent = undefined;
    if (!isRead) {
      const bytes = this.bytesAt(buffer, length);
      const { addressBytes = Infinity } = this.setup;
      const address = addressOf(bytes.slice(0, addressBytes).slice(0, 4));
      const access =
        bytes.length > addressBytes
          ? this.record({ kind: 'write', address, data: bytes.slice(addressBytes) })
          : undefined;
      this.sent = { bytes, access, transfer };
    } else if (sent && sent.bytes.length > 0 && sent.bytes.length <= 4) {
      if (sent.access) this.accesses.splice(this.accesses.indexOf(sent.access), 1);
      const details = { addressBytes: sent.bytes.length, isSplit: sent.transfer !== transfer };
      this.memory.storeBytes(buffer, this.read(addressOf(sent.bytes), length ?? 0, details));
    }
  }
}

/** Unpacks the address, size and byte order that a CCI_REG macro has put into one number. */
function cciPlace(register: Value | undefined): {
  address: Int;
  size: number;
  isLittleEndian: boolean;
} {
  const place =
    typeof register === 'bigint'
      ? cciRegister({ value: register, macros: ['CCI_REG8'] })
      : undefined;
  return {
    address: place?.address ?? computedFrom(),
    size: place?.size ?? 0,
    isLittleEndian: place?.byteOrder === 'little',
  };
}

/** Runs each of the driver's functions by itself, with unknown arguments. */
export function runAll(driver: Driver, setup: BusSetup): { called: CFunction; bus: Bus }[] {
  return Array.from(driver.functions.values(), (called) => ({
    called,
    bus: new Bus(driver, setup).run(called),
  }));
}

/** The line of the innermost call that names the access's register, else that of the transfer. */
export function lineOf({ calls, address }: Access): number {
  const names = ({ args }: OpenCall): boolean =>
    args.some((each) => typeof each === 'bigint' && (each & 0xffffn) === address);
  const naming = calls.find(names);
  return (naming ?? calls.at(-1)!).line;
}
