// Tracks which receivers Regscope itself keeps clocked. Seeing that one is active is not enough,
// since it could suspend between that check and a load.
import { refusal } from '@shared/base/failure';
import type { Power } from '@shared/model/chip';
import type { MappedDevice } from '../../hardware/sysfs/mapped-devices';
import type { System } from '../../hardware/system/system';
import type { RuntimePower } from './runtime-power';

export class ReceiverHolds {
  /** Returns the sysfs names of the devices that this engine's stream is known to pass. */
  streamed: () => string[] = () => [];
  /** The folders of the receivers that the user asked to keep powered. */
  private readonly kept = new Set<string>();

  constructor(
    private readonly system: System,
    private readonly runtime: RuntimePower,
  ) {}

  stateOf({ block, name, folder }: MappedDevice): Power {
    const status = this.system.readText(`${folder}/power/runtime_status`) ?? 'unknown';
    if (this.kept.has(folder) && !this.runtime.isForcedOn(folder)) this.kept.delete(folder);
    const kept = this.kept.has(folder);
    // A stream alone is no proof of power: unicam's VIDIOC_STREAMON succeeds with the receiver still
    // suspended, until both its image node and its metadata node stream.
    const isHeld =
      (kept && status === 'active') ||
      (this.streamed().includes(name) && ['active', 'unsupported'].includes(status));
    const canBeKept = block.isClockedWhenActive && status !== 'unsupported';
    return { status, kept, by: canBeKept ? undefined : 'stream', isUnheld: !isHeld };
  }

  keep(device: MappedDevice): void {
    if (this.stateOf(device).by)
      throw refusal(
        "Only a stream is sure to start this receiver's clocks",
        'Hold it on with a stream.',
        'holdWithStream',
      );
    this.runtime.keep(device.folder);
    this.kept.add(device.folder);
  }

  /** Stops counting a receiver as kept. Its power setting is restored separately, after its reads. */
  drop({ folder }: MappedDevice): void {
    this.kept.delete(folder);
  }

  dropAll(): void {
    this.kept.clear();
  }
}
