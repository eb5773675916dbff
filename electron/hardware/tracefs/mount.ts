// Finds tracefs, and says whether Regscope must mount it for a trace. BusyBox boards seldom mount it.
import type { Failure } from '@shared/base/failure';
import { hasSysAdmin, kernelRelease } from '../sysfs/nodes';
import { TRACEFS_MOUNT } from '../system/device-paths';
import { needsRoot } from '../system/explain';
import type { System } from '../system/system';

export const TRACE_ROOTS = [TRACEFS_MOUNT.target, '/sys/kernel/debug/tracing'];

export const NO_TRACING: Failure = {
  cause: 'This kernel was built without event tracing (CONFIG_EVENT_TRACING)',
  cure: 'Rebuild it with CONFIG_FTRACE=y and CONFIG_ENABLE_DEFAULT_TRACERS=y.',
};

export const LOCKED_DOWN: Failure = {
  cause: 'tracefs cannot be read, as when the kernel is locked down',
  cure: 'See /sys/kernel/security/lockdown. Secure Boot can switch lockdown on.',
};

/** Matches the releases before 4.1, whose trace files are in debugfs. */
const BEFORE_TRACEFS = /^(3\.|4\.0\b)/;

export interface Tracefs {
  root: string;
  isMounted: boolean;
  /**
   * Regscope mounts it, or some Regscope process has. Each tries to unmount it after its trace, and
   * the kernel lets only the last succeed.
   */
  isOurMount: boolean;
}

export function isReadable(system: System, root: string): boolean {
  return system.readText(`${root}/trace_clock`) !== undefined;
}

/** Returns where tracefs is or can be mounted, or the reason why tracing is not available. */
export function findTracefs(system: System): Tracefs | Failure {
  const { source, target } = TRACEFS_MOUNT;
  const mounts = system.readText('/proc/self/mounts') ?? '';
  const root = TRACE_ROOTS.find((each) => isReadable(system, each));
  if (root !== undefined)
    return { root, isMounted: true, isOurMount: mounts.includes(`${source} ${root} `) };
  const isInDebugfs = BEFORE_TRACEFS.test(kernelRelease(system));
  const filesystem = isInDebugfs ? 'debugfs' : 'tracefs';
  if (system.readText('/proc/filesystems')?.includes(filesystem) === false) return NO_TRACING;
  if (!hasSysAdmin(system)) return needsRoot('Tracing needs root', 'EACCES');
  if (mounts.includes(isInDebugfs ? ' /sys/kernel/debug debugfs ' : ` ${target} tracefs `))
    return isInDebugfs ? NO_TRACING : LOCKED_DOWN;
  if (!isInDebugfs) return { root: target, isMounted: false, isOurMount: true };
  return {
    cause: 'This kernel has its trace files in debugfs, which is not mounted',
    cure: 'Run "mount -t debugfs nodev /sys/kernel/debug".',
  };
}
