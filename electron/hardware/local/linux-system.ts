import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  rmdirSync,
  statSync,
  watch,
  type WatchListener,
  writeSync,
} from 'node:fs';
import { address, errno as lastErrno, load, sizeof } from 'koffi';
import { once } from '@shared/base/once';
import { writePointer } from '../abi/ioctl';
import {
  DEVICE_NODE,
  isKernelReport,
  isWritable,
  LOCKABLE,
  TRACE_INSTANCE,
  TRACEFS_MOUNT,
  watchDeviceEvents,
} from '../system/device-paths';
import { Errno } from '../system/errno';
import type { System } from '../system/system';
import { mappingCalls } from './linux-mappings';
import { LocalExecutor, type Guardian } from './local-executor';

// Implements `System`, the interface for hardware access, on this Linux machine. When the engine
// runs as root for a user, its safety rests on the path checks in this file and on the validation
// of requests: the engine has no other way to reach the machine.

const MAJOR = { framebuffer: 29, v4l2: 81, i2c: 89 };
const HARDWARE_PATH = /^\/(sys\/.+|dev\/(v4l\/by-\w+\/)?[^/]+)$/;
const WAITING_BYTES = 256 << 10;
/** The kernel drops a log record that does not fit into the rest of the buffer. */
const LONGEST_RECORD = 8 << 10;
const SEEK_END = 2;
const FLOCK = { shared: 1, exclusive: 2, withoutWaiting: 4 };

/** Runs `work`, and turns a thrown error into a negative errno. */
function call(work: () => number): number {
  try {
    return work();
  } catch (error) {
    return (error as NodeJS.ErrnoException).errno ?? -Errno.EIO;
  }
}

function orElse<T>(work: () => T, fallback: T): T {
  try {
    return work();
  } catch {
    return fallback;
  }
}

function readText(path: string): string | undefined {
  return orElse(() => readFileSync(path, 'utf8').trim(), undefined);
}

/** Reads a media node's major number from sysfs, because the kernel allocates it dynamically. */
function mediaMajor(path: string): number | undefined {
  const numbers = readText(`/sys/bus/media/devices/${path.slice('/dev/'.length)}/dev`);
  return numbers === undefined ? undefined : parseInt(numbers);
}

function openDevice(path: string, majors: number[], withoutWaiting = false): number {
  if (!DEVICE_NODE.test(path)) return -Errno.EINVAL;
  const node = statSync(path);
  const major = Math.floor(node.rdev / 256) % 4096;
  const isOurs = majors.includes(major) || major === mediaMajor(path);
  if (!node.isCharacterDevice() || !isOurs) return -Errno.ENODEV;
  return openSync(path, constants.O_RDWR | (withoutWaiting ? constants.O_NONBLOCK : 0));
}

function writeSetting(path: string, text: string): number {
  if (!isWritable(realpathSync.native(path))) return -Errno.EINVAL;
  const descriptor = openSync(path, constants.O_WRONLY);
  try {
    writeSync(descriptor, text);
  } finally {
    closeSync(descriptor);
  }
  return 0;
}

function makeTraceInstance(folder: string): number {
  if (!TRACE_INSTANCE.test(folder)) return -Errno.EINVAL;
  mkdirSync(folder);
  return openSync(`${folder}/trace_pipe`, constants.O_RDONLY | constants.O_NONBLOCK);
}

function removeTraceInstance(folder: string): number {
  if (!TRACE_INSTANCE.test(folder)) return -Errno.EINVAL;
  rmdirSync(folder);
  return 0;
}

/** Reads until a file is empty or the buffer is full. Each read returns a page or a log record. */
function readWaiting(descriptor: number): string | number {
  const buffer = Buffer.allocUnsafe(WAITING_BYTES + LONGEST_RECORD);
  let length = 0;
  for (let count = 1; count > 0 && length < WAITING_BYTES; length += Math.max(count, 0)) {
    count = call(() => readSync(descriptor, buffer, length, buffer.length - length, null));
    if (count < 0 && count !== -Errno.EAGAIN && length === 0) return count;
  }
  return buffer.toString('latin1', 0, length);
}

function mayUseDevice(path: string): boolean {
  const { R_OK, W_OK } = constants;
  return DEVICE_NODE.test(path) && call(() => (accessSync(path, R_OK | W_OK), 0)) === 0;
}

function lockPath(path: string, flock: (descriptor: number) => number): number {
  if (!LOCKABLE.test(realpathSync.native(path))) return -Errno.EINVAL;
  const descriptor = openSync(path, 'r');
  if (flock(descriptor) === 0) return descriptor;
  const errno = lastErrno();
  closeSync(descriptor);
  return -errno;
}

function watchDevices(changed: () => void): () => void {
  const listener: WatchListener<string> = (_event, name) => {
    if (name === null || DEVICE_NODE.test(`/dev/${name}`)) changed();
  };
  const watcher = orElse(() => watch('/dev', listener), undefined);
  watcher?.on('error', () => watcher.close());
  const stopWatchingEvents = watchDeviceEvents(readText, changed);
  return () => {
    stopWatchingEvents();
    watcher?.close();
  };
}

/**
 * Follows symbolic links. If `confined` (running as root for an unprivileged user), resolves only
 * hardware paths, so as not to reveal whether other files exist, even through a link in /dev/shm.
 */
function resolvePath(path: string, confined: boolean): string | undefined {
  if (confined && (!HARDWARE_PATH.test(path) || path.includes('..'))) return undefined;
  return orElse(() => realpathSync.native(path), undefined);
}

/**
 * Replaces the offsets in an ioctl's pointer fields with real addresses. The argument must be
 * backed by a real ArrayBuffer, which the garbage collector never moves.
 */
function setPointers(argument: Buffer, offsets: readonly number[], size: 4 | 8): void {
  const start = address(argument);
  for (const at of offsets)
    writePointer(argument, at, size, start + BigInt(argument.readUInt32LE(at)));
}

/**
 * Set `confined` when the engine runs as root for an unprivileged user. It then opens no
 * framebuffers and resolves only hardware paths.
 */
export function createLinuxSystem(confined = false, guardian?: Guardian): System {
  // Use the C library that the process has already loaded, whether that is glibc or musl.
  const libc = load(null);
  const withStruct = libc.func('int ioctl(int, unsigned long, void *)') as System['ioctl'];
  const withNumber = once(
    () => libc.func('int ioctl(int, unsigned long, unsigned long)') as System['ioctl'],
  );
  const flock = once(
    () => libc.func('int flock(int, int)') as (descriptor: number, how: number) => number,
  );
  const seek = once(() => libc.func('long lseek(int, long, int)'));
  const pointerSize = sizeof('void *') === 4 ? 4 : 8;
  const majors = [MAJOR.v4l2, MAJOR.i2c, ...(confined ? [] : [MAJOR.framebuffer])];
  const executor = once(() => new LocalExecutor(system, guardian));
  const system: System = {
    simulated: false,
    pointerSize,
    get executor() {
      return executor();
    },
    open: (path, withoutWaiting) => call(() => openDevice(path, majors, withoutWaiting)),
    ...mappingCalls(libc),
    mayUse: mayUseDevice,
    close: (descriptor) => closeSync(descriptor),
    ioctl(descriptor, request, argument, shape) {
      if (shape?.pointers) setPointers(argument as Buffer, shape.pointers, pointerSize);
      const result = (typeof argument === 'number' ? withNumber() : withStruct)(
        descriptor,
        request,
        argument,
      );
      // Only -1 means failure: em28xx returns 1 or 2 for a successful write.
      return result === -1 ? -lastErrno() : result;
    },
    readText,
    writeText: (path, text) => call(() => writeSetting(path, text)),
    makeTraceInstance: (folder) => call(() => makeTraceInstance(folder)),
    removeTraceInstance: (folder) => call(() => removeTraceInstance(folder)),
    mountTracefs(isMounted) {
      const { source, target, type } = TRACEFS_MOUNT;
      const result: unknown = isMounted
        ? libc.func('int mount(str, str, str, unsigned long, void *)')(
            source,
            target,
            type,
            0,
            null,
          )
        : libc.func('int umount(str)')(target);
      return result === 0 ? 0 : -lastErrno();
    },
    openReport(path, fromNow) {
      if (!isKernelReport(path)) return -Errno.EINVAL;
      const descriptor = call(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
      if (descriptor < 0 || !fromNow || seek()(descriptor, 0, SEEK_END) !== -1) return descriptor;
      const errno = lastErrno();
      closeSync(descriptor);
      return -errno;
    },
    readWaiting,
    lock: (path, kind) =>
      call(() =>
        lockPath(path, (descriptor) => flock()(descriptor, FLOCK[kind] | FLOCK.withoutWaiting)),
      ),
    list: (folder) => orElse(() => readdirSync(folder), []),
    resolve: (path) => resolvePath(path, confined),
    watchDevices,
  };
  return system;
}
