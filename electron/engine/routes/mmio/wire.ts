import type { Failure } from '@shared/base/failure';
import type { Power } from '@shared/model/chip';
import type { MappedDevice } from '../../../hardware/sysfs/mapped-devices';
import { Errno, errnoName } from '../../../hardware/system/errno';
import { needsRoot } from '../../../hardware/system/explain';
import type { Step } from '../../../hardware/system/steps';
import { failing, type Transaction } from '../../../hardware/system/transaction';
import type { Registers, Wire } from '../../ports/wire';

export const READ_ONLY: Failure = {
  cause: "Regscope never writes a receiver's registers",
  refused: true,
};

const POWER_CHANGED: Failure = {
  cause: "The receiver's power state has changed, so its registers were not read",
  errno: 'EAGAIN',
  cure: 'Try again.',
};

function explainLoad(errno: number): Failure {
  const failure = { errno: errnoName(errno), unanswered: true };
  if (errno === Errno.EACCES) return needsRoot('No permission to read /dev/mem', 'EACCES');
  if (errno === Errno.EPERM)
    return {
      ...failure,
      cause: 'The kernel refuses /dev/mem for registers that a driver has claimed',
      cure: 'Boot with iomem=relaxed, which lifts CONFIG_IO_STRICT_DEVMEM. Lockdown, as under Secure Boot, must be off too.',
    };
  return errno === Errno.ENOENT || errno === Errno.ENXIO
    ? { ...failure, cause: 'This kernel has no /dev/mem', cure: 'Build it with CONFIG_DEVMEM.' }
    : { ...failure, cause: '/dev/mem could not be mapped' };
}

function expectFile(path: string, text: string): Step[] {
  return [
    { op: 'readFile', path },
    { op: 'expect', bytes: Buffer.from(text) },
  ];
}

/** Reads registers with one aligned 32-bit load each. A load from an unclocked block can hang a board. */
export class MmioWire implements Wire {
  readonly writesBursts = false;
  readonly needsLock = false;

  constructor(
    private readonly device: MappedDevice,
    /** Throws unless Regscope holds the receiver's power, or runs its stream. */
    private readonly requireHeld: () => Power,
  ) {}

  /**
   * Steps that confirm the receiver's power state just before each load. They are part of the call
   * list because a watch repeats that list, and another program may let the receiver suspend meanwhile.
   */
  begin(): Transaction<Failure | undefined> {
    const { status, kept } = this.requireHeld();
    const folder = `${this.device.folder}/power`;
    const steps = [
      ...(kept ? expectFile(`${folder}/control`, 'on') : []),
      ...expectFile(`${folder}/runtime_status`, status),
    ];
    return {
      steps,
      decode: (outcomes, at) =>
        outcomes.result(at + steps.length - 1) === 0 ? undefined : POWER_CHANGED,
    };
  }

  longestRead(): number {
    return 1;
  }

  read(offset: bigint, { block, from }: Registers): Transaction<Failure | undefined> {
    return {
      steps: [{ op: 'load', address: this.device.base + offset }],
      decode(outcomes, at) {
        const result = outcomes.result(at) ?? -Errno.ECANCELED;
        if (result < 0) return explainLoad(-result);
        block.values[from] = BigInt(outcomes.data(at).readUInt32LE());
        block.outcomes[from] = 0;
        return undefined;
      },
    };
  }

  write(): Transaction<Failure | undefined> {
    return failing(READ_ONLY);
  }

  expect(): Step {
    return { op: 'fail' };
  }
}
