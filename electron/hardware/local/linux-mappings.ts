// Maps capture buffers and receivers' registers with mmap. Electron does not allow an ArrayBuffer over external memory, so a
// mapping is read by copying it with memcpy.
import { closeSync, openSync } from 'node:fs';
import { decode, errno as lastErrno, sizeof, type load } from 'koffi';
import { once } from '@shared/base/once';
import { Errno } from '../system/errno';
import type { System } from '../system/system';

const PROT_READ = 1;
const MAP_SHARED = 1;
/** The page sizes of Linux. A mapping's offset must be a multiple of the one in use. */
const PAGE_SIZES = [4 << 10, 16 << 10, 64 << 10];

type Address = number | bigint;
type Calls = Required<Pick<System, 'map' | 'unmap' | 'readMapped' | 'loadPhysical'>>;

export function mappingCalls(libc: ReturnType<typeof load>): Calls {
  const calls = once(() => ({
    // On a 32-bit processor, only mmap64 reaches addresses from 2 GB up.
    mmap: libc.func(
      `intptr_t mmap${sizeof('long') === 4 ? '64' : ''}(void *, size_t, int, int, int, int64_t)`,
    ) as (...all: unknown[]) => Address,
    munmap: libc.func('int munmap(intptr_t, size_t)') as (start: Address, length: number) => number,
    memcpy: libc.func('void memcpy(void *, intptr_t, size_t)') as (...all: unknown[]) => void,
  }));
  const mappings = new Map<number, { start: bigint; length: number }>();
  let lastMapping = 0;

  function loadFrom(memory: number, address: bigint): number {
    for (const size of PAGE_SIZES) {
      const offset = address % BigInt(size);
      const start = BigInt(
        calls().mmap(null, size, PROT_READ, MAP_SHARED, memory, address - offset),
      );
      if (start === -1n && lastErrno() === Errno.EINVAL) continue;
      if (start === -1n) return -lastErrno();
      // The C library's memcpy may load bytes, or load one twice. This is a single load.
      const value = decode.uint32(BigInt.asUintN(8 * sizeof('void *'), start) + offset);
      calls().munmap(start, size);
      return value;
    }
    return -Errno.EINVAL;
  }

  return {
    loadPhysical(address) {
      let memory: number;
      try {
        memory = openSync('/dev/mem', 'r');
      } catch (error) {
        return (error as NodeJS.ErrnoException).errno ?? -Errno.EIO;
      }
      try {
        return loadFrom(memory, address);
      } finally {
        closeSync(memory);
      }
    },
    map(descriptor, offset, length) {
      const start = BigInt(calls().mmap(null, length, PROT_READ, MAP_SHARED, descriptor, offset));
      if (start === -1n) return -lastErrno();
      mappings.set(++lastMapping, { start, length });
      return lastMapping;
    },
    unmap(mapping) {
      const { start, length } = mappings.get(mapping)!;
      mappings.delete(mapping);
      calls().munmap(start, length);
    },
    readMapped(mapping, offset, to) {
      const { start, length } = mappings.get(mapping)!;
      if (offset < 0 || offset + to.length > length)
        throw new Error('A read lies outside its buffer');
      calls().memcpy(to, start + BigInt(offset), to.length);
    },
  };
}
