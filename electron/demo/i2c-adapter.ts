import * as abi from '../hardware/abi/i2c';
import { Errno } from '../hardware/errno';
import type { DemoBus } from './bus';
import type { IoctlHandler } from './kernel';

const { message, transfer } = abi.i2cAbi(8);

/** /dev/i2c-N. It follows the pointers in the structs, as the kernel would. */
export function i2cNode(bus: DemoBus): IoctlHandler {
  return (request, struct) => {
    if (request === abi.I2C_FUNCS) {
      struct.writeBigUInt64LE(BigInt(abi.I2C_FUNC_I2C));
      return 0;
    }
    if (request !== abi.I2C_RDWR) return -Errno.ENOTTY;
    const count = struct.readUInt32LE(transfer.nmsgs);
    const messages = struct.subarray(struct.readUInt32LE(transfer.msgs));
    for (let start = 0; start < count * message.sizeof; start += message.sizeof) {
      const address = messages.readUInt16LE(start + message.addr);
      const length = messages.readUInt16LE(start + message.len);
      const at = messages.readUInt32LE(start + message.buf);
      const bytes = struct.subarray(at, at + length);
      const reading = messages.readUInt16LE(start + message.flags) & abi.I2C_M_RD;
      const result = reading ? bus.receive(address, bytes) : bus.send(address, bytes);
      if (result < 0) return result;
    }
    return count;
  };
}
