// Gives a receiver's memory-mapped registers a chip file, so that they have names as any chip's do.
import { hex } from '../../base/numbers';
import { BLOCK_REGISTER_BYTES, findRegisterBlock } from '../../model/receivers/register-blocks';
import type { FileField, FileRegister } from '../../model/register-schema';
import type { ChipFile } from './schema';

function parseField(text: string): FileField {
  const [name, msb, lsb = msb] = text.split(/[ :]/);
  return { name: name!, msb: Number(msb), lsb: Number(lsb) };
}

export function fileOfReceiver(name: string): ChipFile | undefined {
  const block = findRegisterBlock(name);
  if (!block) return undefined;
  const registers = Object.entries(block.registers).map(
    ([register, [offset, fields]]): FileRegister => ({
      name: register,
      address: hex(offset),
      size: BLOCK_REGISTER_BYTES,
      access: 'read-only',
      fields: fields?.split(', ').map(parseField),
    }),
  );
  return { format: 'regscope-chip', version: 1, name, kind: 'bridge', registers };
}
