import * as abi from './abi/i2c';
import { writePointer } from './abi/ioctl';
import { Errno } from './errno';
import type { System } from './system';

/** Transfers with one chip. A number is a negative errno. */
export interface I2cLine {
  /** The adapter's open node. */
  descriptor: number;
  /** Sends `pointer`, the register's address, and reads. The bytes last until the next call. */
  read(pointer: number[], length: number, stopBetween: boolean): Buffer | number;
  write(bytes: number[]): number;
  /** The longest read that is worth asking for, with an address of this many bytes. */
  longestRead(pointerLength: number): number;
}

/** About 6 ms at 100 kHz, after which the chip's driver can have the bus. */
const LONGEST_BURST = 64;

// One scratch area holds the message list and the bytes that it points to.
const IN = 32;
const OUT = IN + LONGEST_BURST;
/** i2c-dev takes no longer message. */
const LONGEST_WRITE = 8192;
const SCRATCH_BYTES = OUT + LONGEST_WRITE;

abstract class Line {
  protected readonly layout: ReturnType<typeof abi.i2cAbi>;
  /** Backed by its own ArrayBuffer, which the garbage collector never moves. */
  protected readonly scratch = Buffer.from(new ArrayBuffer(SCRATCH_BYTES));
  protected readonly argument = Buffer.alloc(16);

  constructor(
    protected readonly system: System,
    public descriptor: number,
    protected readonly address: number,
  ) {
    this.layout = abi.i2cAbi(system.pointerSize);
  }

  protected point(struct: Buffer, offset: number, scratchOffset: number): void {
    const target = this.system.addressOf(this.scratch) + BigInt(scratchOffset);
    writePointer(struct, offset, this.system.pointerSize, target);
  }
}

interface Message {
  flags: number;
  at: number;
  length: number;
}

/** Plain I2C. The kernel does not ask whether a driver owns the address. */
class PlainLine extends Line implements I2cLine {
  read(pointer: number[], length: number, stopBetween: boolean): Buffer | number {
    const send = this.outgoing(pointer);
    const receive = { flags: abi.I2C_M_RD, at: IN, length };
    const result = stopBetween
      ? this.transfer(send) || this.transfer(receive)
      : this.transfer(send, receive);
    return result || this.scratch.subarray(IN, IN + length);
  }

  write(bytes: number[]): number {
    return bytes.length > LONGEST_WRITE ? -Errno.EOPNOTSUPP : this.transfer(this.outgoing(bytes));
  }

  longestRead(): number {
    return LONGEST_BURST;
  }

  private outgoing(bytes: number[]): Message {
    this.scratch.set(bytes, OUT);
    return { flags: 0, at: OUT, length: bytes.length };
  }

  private transfer(...messages: Message[]): number {
    const { scratch, argument } = this;
    const { message, transfer } = this.layout;
    messages.forEach(({ flags, at, length }, index) => {
      const start = index * message.sizeof;
      scratch.writeUInt16LE(this.address, start + message.addr);
      scratch.writeUInt16LE(flags, start + message.flags);
      scratch.writeUInt16LE(length, start + message.len);
      this.point(scratch, start + message.buf, at);
    });
    this.point(argument, transfer.msgs, 0);
    argument.writeUInt32LE(messages.length, transfer.nmsgs);
    const done = this.system.ioctl(this.descriptor, abi.I2C_RDWR, argument);
    if (done < 0) return done;
    // Some adapters report a missing acknowledge only as a short count.
    return done === messages.length ? 0 : -Errno.EIO;
  }
}

/** For adapters that have nothing else. Each call puts the same bytes on the wire as plain I2C. */
class SmbusLine extends Line implements I2cLine {
  readsBlocks = false;

  read(pointer: number[], length: number, stopBetween: boolean): Buffer | number {
    const { scratch } = this;
    if (pointer.length > 1 || stopBetween) {
      // SMBus has no such read. A second byte would be a transfer of its own, and could tear.
      if (length > 1) return -Errno.EOPNOTSUPP;
      const result = this.write(pointer) || this.call(abi.I2C_SMBUS_READ, 0, abi.I2C_SMBUS_BYTE);
      return result || scratch.subarray(0, 1);
    }
    if (length <= 2) {
      const size = length === 1 ? abi.I2C_SMBUS_BYTE_DATA : abi.I2C_SMBUS_WORD_DATA;
      return this.call(abi.I2C_SMBUS_READ, pointer[0]!, size) || scratch.subarray(0, length);
    }
    scratch[0] = length;
    const result = this.call(abi.I2C_SMBUS_READ, pointer[0]!, abi.I2C_SMBUS_I2C_BLOCK_DATA);
    if (result === 0 && scratch[0] !== length) return -Errno.EIO;
    return result || scratch.subarray(1, 1 + length);
  }

  write([command = 0, ...data]: number[]): number {
    if (data.length > abi.I2C_SMBUS_BLOCK_MAX) return -Errno.EOPNOTSUPP;
    const short = [abi.I2C_SMBUS_BYTE, abi.I2C_SMBUS_BYTE_DATA, abi.I2C_SMBUS_WORD_DATA][
      data.length
    ];
    this.scratch.set(short ? data : [data.length, ...data]);
    return this.call(abi.I2C_SMBUS_WRITE, command, short ?? abi.I2C_SMBUS_I2C_BLOCK_DATA);
  }

  longestRead(pointerLength: number): number {
    if (pointerLength > 1) return 1;
    return this.readsBlocks ? abi.I2C_SMBUS_BLOCK_MAX : 2;
  }

  private call(direction: number, command: number, size: number): number {
    const { system, descriptor, argument } = this;
    const { smbus } = this.layout;
    // Chips share the descriptor, so each call names its own.
    const chosen = system.ioctl(descriptor, abi.I2C_SLAVE_FORCE, this.address);
    if (chosen < 0) return chosen;
    argument.writeUInt8(direction, smbus.read_write);
    argument.writeUInt8(command, smbus.command);
    argument.writeUInt32LE(size, smbus.size);
    this.point(argument, smbus.data, 0);
    return Math.min(system.ioctl(descriptor, abi.I2C_SMBUS, argument), 0);
  }
}

/** The best line that the adapter offers, or a negative errno. Asking makes no bus access. */
export function openLine(system: System, descriptor: number, address: number): I2cLine | number {
  const answer = Buffer.alloc(8);
  const result = system.ioctl(descriptor, abi.I2C_FUNCS, answer);
  if (result < 0) return result;
  const functions = answer.readUInt32LE();
  if (functions & abi.I2C_FUNC_I2C) return new PlainLine(system, descriptor, address);
  const line = new SmbusLine(system, descriptor, address);
  line.readsBlocks = (functions & abi.I2C_FUNC_SMBUS_READ_I2C_BLOCK) !== 0;
  return line;
}
