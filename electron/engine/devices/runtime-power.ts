import { blockFor } from '@shared/base/block-for';
import { FailureError, type Failure } from '@shared/base/failure';
import type { Power } from '@shared/model/chip';
import { baseName } from '../../hardware/sysfs/nodes';
import { steadyMs } from '../../hardware/system/clock';
import { Errno, errnoName } from '../../hardware/system/errno';
import { needsRoot } from '../../hardware/system/explain';
import { LOCK_TIMEOUT_MS } from '../../hardware/system/steps';
import type { System } from '../../hardware/system/system';
import { sysfsLine } from '../guard/mend-lines';
import type { Undo, UndoList } from '../guard/undo-list';

const LOCK_RETRY_MS = 5;

interface Hold {
  undo: Undo;
  /** The descriptor of our shared lock on `power/control`, or a negative errno if it failed. */
  lock?: number;
}

function writeFailure(path: string, errno: number): Failure {
  if (errno === Errno.EACCES) return needsRoot(`No permission to write ${path}`, 'EACCES');
  const cause = `${path} could not be written`;
  return { cause, errno: errnoName(errno), cure: 'See dmesg for why.' };
}

/**
 * Reads runtime PM states, keeps chips awake, and lets them sleep again. Each process that keeps a
 * chip awake holds a shared lock on its `power/control`. The last to release it restores `auto`.
 */
export class RuntimePower {
  /** The chips that this process keeps awake, by sysfs folder. */
  private readonly holds = new Map<string, Hold>();

  constructor(
    private readonly system: System,
    private readonly undoList: UndoList,
  ) {}

  /** Reads the runtime PM state from sysfs. Undefined if the driver has no runtime PM. */
  stateOf(folder: string | undefined): Power | undefined {
    const status = folder && this.system.readText(`${folder}/power/runtime_status`);
    if (!folder || !status || status === 'unsupported') return undefined;
    // A driver reload or a power management tool may already have reset the setting to `auto`.
    if (this.holds.has(folder) && !this.isForcedOn(folder)) this.dropHold(folder)?.undo.forget();
    const power = { status, kept: this.holds.has(folder) };
    return status === 'error' ? { ...power, fault: this.faultOf(folder) } : power;
  }

  keep(folder: string): void {
    const path = `${folder}/power/control`;
    this.withPowerLocked(folder, () => {
      const isOn = this.isForcedOn(folder);
      const known = this.holds.get(folder);
      // The user forced the chip on outside Regscope, so we must not restore `auto` later.
      if (isOn && !known && !this.isHeld(folder)) return;
      const hold = known ?? { undo: this.register(folder) };
      // Write even if the setting is already `on`. That proves we have permission to restore it.
      const result = this.system.writeText(path, 'on');
      // A timeout counts as success: the kernel stores the setting before the resume that hangs.
      if (result >= 0 || result === -Errno.ETIMEDOUT) {
        hold.lock ??= this.system.lock(path, 'shared');
        this.holds.set(folder, hold);
      } else if (!known) {
        hold.undo.forget();
      }
      if (result < 0 && !isOn) throw new FailureError(writeFailure(path, -result));
    });
  }

  restore(folder: string): void {
    void this.holds.get(folder)?.undo.restore();
  }

  private register(folder: string): Undo {
    const path = `${folder}/power/control`;
    return this.undoList.add({
      kind: 'power',
      leftover: {
        subject: `The power setting of ${baseName(folder)}`,
        earlier: 'auto',
        mend: sysfsLine(path, 'auto'),
      },
      undo: () => this.withPowerLocked(folder, () => this.release(folder)),
      cleanups: [{ write: path, text: 'auto', lock: `${folder}/power` }],
    });
  }

  private release(folder: string): void {
    const path = `${folder}/power/control`;
    this.dropHold(folder);
    const result = this.isHeld(folder) ? 0 : this.system.writeText(path, 'auto');
    // Report only a timeout. Any other failure means the device is gone, with nothing to restore.
    if (result === -Errno.ETIMEDOUT) throw new FailureError(writeFailure(path, -result));
  }

  isForcedOn(folder: string): boolean {
    return this.system.readText(`${folder}/power/control`) === 'on';
  }

  private isHeld(folder: string): boolean {
    const lock = this.system.lock(`${folder}/power/control`, 'exclusive');
    this.unlock(lock);
    return lock === -Errno.EAGAIN;
  }

  private dropHold(folder: string): Hold | undefined {
    const hold = this.holds.get(folder);
    this.holds.delete(folder);
    this.unlock(hold?.lock);
    return hold;
  }

  private unlock(lock = -1): void {
    if (lock >= 0) this.system.close(lock);
  }

  /**
   * Runs `work` with the chip's `power` folder locked. Otherwise one Regscope process could mistake
   * another's half-finished change for a setting made by the user.
   */
  private withPowerLocked(folder: string, work: () => void): void {
    const giveUpAt = steadyMs() + LOCK_TIMEOUT_MS;
    const take = (): number => this.system.lock(`${folder}/power`, 'exclusive');
    let lock = take();
    for (; lock === -Errno.EAGAIN && steadyMs() < giveUpAt; lock = take()) {
      blockFor(LOCK_RETRY_MS);
    }
    try {
      work();
    } finally {
      this.unlock(lock);
    }
  }

  /**
   * Explains the runtime PM status `error`. After a suspend or resume callback fails, the kernel
   * calls neither again until the driver is rebound.
   */
  private faultOf(folder: string): Failure {
    const driver = this.system.resolve(`${folder}/driver`) ?? `${folder}/driver`;
    const rebind = `echo ${baseName(folder)} | sudo tee ${driver}/unbind ${driver}/bind`;
    return {
      cause:
        'The driver failed to resume or suspend the chip, and the kernel has stopped managing its power',
      cure: `See dmesg for why, and mend that. Then rebind the driver: "${rebind}".`,
    };
  }
}
