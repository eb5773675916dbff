import fs from 'node:fs';
import koffi from 'koffi';
import { Errno } from './errno';
import type { System } from './system';

type Ioctl = (descriptor: number, request: number, argument: Buffer) => number;

const DEVICE_NODE = /^(video|vbi|radio|swradio|v4l-touch|v4l-subdev|fb)\d+$/;

function negativeErrno(error: unknown): number {
  return (error as NodeJS.ErrnoException).errno ?? -Errno.EIO;
}

function orElse<T>(work: () => T, fallback: T): T {
  try {
    return work();
  } catch {
    return fallback;
  }
}

function openDevice(path: string): number {
  try {
    if (!DEVICE_NODE.test(path.replace(/^\/dev\//, ''))) return -Errno.EINVAL;
    if (!fs.statSync(path).isCharacterDevice()) return -Errno.ENODEV;
    return fs.openSync(path, fs.constants.O_RDWR);
  } catch (error) {
    return negativeErrno(error);
  }
}

function watchDevices(changed: () => void): () => void {
  const watcher = fs.watch('/dev', (_event, name) => {
    if (name === null || DEVICE_NODE.test(name)) changed();
  });
  return () => watcher.close();
}

export function createLinuxSystem(confined = false): System {
  // The process has its C library loaded already, whether glibc or musl.
  const ioctl = koffi.load(null).func('int ioctl(int, unsigned long, void *)') as Ioctl;
  return {
    simulated: false,
    pointerSize: koffi.sizeof('void *') === 4 ? 4 : 8,
    open: openDevice,
    close: (descriptor) => fs.closeSync(descriptor),
    ioctl(descriptor, request, argument) {
      // Only -1 is failure: em28xx returns 1 or 2 for a good write.
      const result = ioctl(descriptor, request, argument);
      return result === -1 ? -koffi.errno() : result;
    },
    readText: (path) => orElse(() => fs.readFileSync(path, 'utf8').trim(), undefined),
    list: (folder) => orElse(() => fs.readdirSync(folder), []),
    resolve: (path) => orElse(() => fs.realpathSync.native(path), undefined),
    watchDevices,
  };
}
