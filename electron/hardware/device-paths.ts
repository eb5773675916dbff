// The only files that an engine opens, on whichever machine.

export const DEVICE_NODE =
  /^\/dev\/(video|vbi|radio|swradio|v4l-touch|v4l-subdev|media|i2c-|fb)\d+$/;
export const POWER_CONTROL = /^\/sys\/devices\/.+\/power\/control$/;
export const LOCKABLE = /^\/sys\/devices\/.+\/power(\/control)?$/;

/** Counts up whenever the kernel announces anything of any device. */
const DEVICE_EVENTS = '/sys/kernel/uevent_seqnum';
const EVENT_CHECK_MS = 1000;

/** A driver can be bound or unbound with no change in /dev, and sysfs tells no watcher of it. */
export function watchDeviceEvents(
  readText: (path: string) => string | undefined,
  changed: () => void,
): () => void {
  let seen = readText(DEVICE_EVENTS);
  const timer = setInterval(() => {
    const before = seen;
    seen = readText(DEVICE_EVENTS);
    if (seen !== before) changed();
  }, EVENT_CHECK_MS).unref();
  return () => clearInterval(timer);
}
