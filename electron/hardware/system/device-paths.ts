// The allowlist of paths that an engine may open, write or lock, on this machine or on a board.

export const DEVICE_NODE =
  /^\/dev\/(video|vbi|radio|swradio|v4l-touch|v4l-subdev|media|i2c-|fb)\d+$/;
const POWER_CONTROL = /^\/sys\/devices\/.+\/power\/control$/;
export const LOCKABLE = /^\/sys\/devices\/.+$/;
const OWN_INSTANCE = String.raw`^/sys/kernel/(debug/)?tracing/instances/regscope-[0-9a-f]+`;
export const TRACE_INSTANCE = new RegExp(`${OWN_INSTANCE}$`);
const TRACE_SETTING = new RegExp(
  `${OWN_INSTANCE}/(trace_(clock|marker|options)|buffer_percent|options/[\\w-]+|events/\\w+/\\w+/(filter|enable))$`,
);
const I2C_BINDING = /^\/sys\/bus\/i2c\/(drivers_probe|drivers\/[^/]+\/(un)?bind)$/;

export const KERNEL_REPORTS = {
  log: '/dev/kmsg',
  interrupts: '/proc/interrupts',
  memory: '/proc/iomem',
};

export function isKernelReport(path: string): boolean {
  return Object.values(KERNEL_REPORTS).includes(path);
}

/** The only mount that an engine may make. Its source name tells it from the system's own. */
export const TRACEFS_MOUNT = { source: 'regscope', target: '/sys/kernel/tracing', type: 'tracefs' };

export function isWritable(path: string): boolean {
  return [POWER_CONTROL, TRACE_SETTING, I2C_BINDING].some((pattern) => pattern.test(path));
}

/** The kernel's uevent counter, which increases with each uevent of any device. */
export const DEVICE_EVENTS = '/sys/kernel/uevent_seqnum';
const EVENT_CHECK_MS = 1000;

/**
 * Polls the uevent counter, and returns a function that stops polling. Binding or unbinding a
 * driver may change nothing in /dev, and sysfs sends no inotify event for it.
 */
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
