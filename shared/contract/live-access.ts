import type { LiveAccess } from '../analysis/compare/parties';
import type { EngineCalls } from './engine';
import type { Caller } from './table';

/** The window and the command line reach chips through the same two requests. */
export function liveAccess(
  call: Caller<Pick<EngineCalls, 'snapshot' | 'findNoise'>>,
  job: string,
): Required<LiveAccess> {
  return {
    async read(chip, spans) {
      const snapshot = await call('snapshot', { job, parts: [{ chip: chip.key, spans }] });
      return snapshot.chips[0]!.registers;
    },
    async findNoise(chip, spans) {
      const { addresses, bits } = await call('findNoise', { job, chip: chip.key, spans });
      return new Map(Array.from(addresses, (address, index) => [address, bits[index]!]));
    },
  };
}
