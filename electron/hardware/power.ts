import { FailureError } from '@shared/failure';
import type { Power } from '@shared/model';
import { Errno, errnoName } from './errno';
import { needsRoot } from './explain';
import type { System } from './system';

/** Reads runtime-PM states, holds chips awake, and puts their settings back. */
export class PowerKeeper {
  /** The earlier `power/control` of each sysfs folder that we changed. */
  private readonly earlier = new Map<string, string>();

  constructor(private readonly system: System) {}

  /** Undefined where the driver has no runtime PM. This touches no hardware. */
  stateOf(folder: string | undefined): Power | undefined {
    const status = folder && this.system.readText(`${folder}/power/runtime_status`);
    if (!folder || !status || status === 'unsupported') return undefined;
    // A reloaded driver or a power tool may have put the setting back already.
    if (this.earlier.has(folder) && this.system.readText(`${folder}/power/control`) !== 'on')
      this.earlier.delete(folder);
    return { status, kept: this.earlier.has(folder) };
  }

  keep(folder: string): void {
    const path = `${folder}/power/control`;
    const setting = this.system.readText(path);
    // Whoever switched it on will put it back, and we must not undo that later.
    if (setting === 'on') return;
    const result = this.system.writeText(path, 'on');
    if (result === -Errno.EACCES)
      throw new FailureError(needsRoot(`No permission to write ${path}`, 'EACCES'));
    if (result < 0) {
      throw new FailureError({
        cause: `${path} could not be written`,
        errno: errnoName(-result),
        cure: 'See dmesg for why.',
      });
    }
    this.earlier.set(folder, setting ?? 'auto');
  }

  restore(folder: string): void {
    const setting = this.earlier.get(folder);
    this.earlier.delete(folder);
    // It fails only if the device is gone, and then there is nothing to restore.
    if (setting !== undefined) this.system.writeText(`${folder}/power/control`, setting);
  }

  restoreAll(): void {
    for (const folder of [...this.earlier.keys()]) this.restore(folder);
  }
}
