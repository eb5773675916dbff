// Lets only one Regscope at a time search, sweep, explain or check a chip. Otherwise the second would take
// the first one's temporary value for the chip's own, and restore that.
import { refusal } from '@shared/base/failure';
import { Errno } from '../../hardware/system/errno';
import type { System } from '../../hardware/system/system';
import type { Target } from './target';

/**
 * The sysfs file whose flock stands for a chip. A chip without a folder of its own uses that of its
 * bus or card. The folder itself and its `uevent` serve as the bus lock.
 */
function lockPathOf({ supply: { attachment, card } }: Target): string {
  const folder = attachment.client?.folder ?? attachment.client?.bus.folder;
  return folder === undefined ? `${card.parent}/modalias` : `${folder}/name`;
}

export class ChipClaims {
  /** The locks that this engine holds, by path, with the number of claims on each. */
  private readonly locks = new Map<string, { descriptor: number; claims: number }>();

  constructor(private readonly system: System) {}

  /** Throws if another Regscope has claimed the chip. Returns a function that ends the claim. */
  take(target: Target): () => void {
    const path = lockPathOf(target);
    const lock = this.locks.get(path) ?? {
      descriptor: this.system.lock(path, 'exclusive'),
      claims: 0,
    };
    if (lock.descriptor === -Errno.EAGAIN)
      throw refusal(
        `Another Regscope is trying values on ${target.chip.name}, so nothing was written`,
        'Wait for its search, sweep or check to end, or stop it.',
      );
    lock.claims++;
    this.locks.set(path, lock);
    return () => {
      if (--lock.claims > 0) return;
      this.locks.delete(path);
      if (lock.descriptor >= 0) this.system.close(lock.descriptor);
    };
  }

  async during<T>(target: Target, work: () => Promise<T>): Promise<T> {
    const release = this.take(target);
    try {
      return await work();
    } finally {
      release();
    }
  }
}
