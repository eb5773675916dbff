import type { Failure } from '../base/failure';

export interface I2cState {
  buses: number;
  /** The buses have /dev/i2c-N nodes, which the i2c-dev module makes. */
  hasNodes: boolean;
  /** The names of the clients that the firmware declares, but that no driver is bound to. */
  unbound: string[];
}

/** What the kernel reports about its buses, drivers that have not bound yet, and tracing. */
export interface KernelState {
  i2c: I2cState;
  deferred: { device: string; reason: string }[];
  /** Each receiver or bridge that is still waiting for sub-devices to bind, with their names. */
  awaited: { waiter: string; subdevs: string[] }[];
  /** Why tracing is unavailable. Unset if it is available. */
  noTracing?: Failure;
}
