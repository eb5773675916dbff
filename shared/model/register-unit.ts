import type { RegisterBlock } from './register-block';

/** The width of a chip's registers, and the distance between them. */
export interface Unit {
  size: number;
  step: number;
}

/** A file does not record the step, so take the largest usual one that fits every address. */
export function inferUnit({ addresses, sizes }: RegisterBlock): Unit {
  const size = sizes.find((each) => each > 0) ?? 0;
  const first = addresses[0] ?? 0n;
  const fits = (step: bigint): boolean =>
    addresses.every((address) => (address - first) % step === 0n);
  const isDense = (step: bigint): boolean =>
    addresses.some((address, index) => addresses[index + 1] === address + step);
  const step = [8, 4, 2].find(
    (each) => size !== 1 && fits(BigInt(each)) && (each === size || isDense(BigInt(each))),
  );
  return { size, step: step ?? 1 };
}
