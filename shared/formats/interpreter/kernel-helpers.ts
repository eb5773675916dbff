// The kernel's helpers for byte order and buffers, which a driver's bus functions are built from.
import { isPointer, toInt, toNumber, type Memory, type Value } from './memory';
import { bytesOf, fromBytes, type Int } from './symbolic';

const CONVERTS = /^_*(?:cpu_to_([bl]e)|([bl]e)(?=\d\d_to_cpu)|swab)(\d\d)(?:_to_cpu)?$/;
const UNALIGNED = /^(get|put)_unaligned_([bl]e)(\d\d)$/;
/** The longest buffer that is followed byte by byte. */
export const LONGEST_BUFFER = 512;

function inOrder(bytes: Int[], order: string | undefined): Int[] {
  return order === 'le' ? bytes : bytes.toReversed();
}

/** Carries out a call of one of these helpers. Returns undefined for any other function. */
export function callKernelHelper(name: string, args: Value[], memory: Memory): Value | undefined {
  const [first, second, third] = args;
  const converts = CONVERTS.exec(name);
  if (converts)
    return fromBytes(
      inOrder(bytesOf(toInt(first), Number(converts[3]) / 8), converts[1] ?? converts[2]),
    );
  const [, verb, order, bits] = UNALIGNED.exec(name) ?? [];
  if (verb === 'get') return fromBytes(inOrder(memory.loadBytes(first, Number(bits) / 8), order));
  if (verb === 'put') {
    memory.storeBytes(second, inOrder(bytesOf(toInt(first), Number(bits) / 8), order));
    return 0n;
  }
  const length = toNumber(third) ?? Infinity;
  if (name === 'memcpy' && length <= LONGEST_BUFFER) {
    memory.storeBytes(first, memory.loadBytes(second, length));
    return first;
  }
  if (name === 'ARRAY_SIZE' && isPointer(first)) return BigInt(first.variables.length);
  return name === 'likely' || name === 'unlikely' ? first : undefined;
}
