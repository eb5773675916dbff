import type { Failure } from '../base/failure';
import { compareBigints } from '../base/numbers';

/** Why a register has no value: its read failed, or it was deliberately skipped. */
export interface Problem extends Failure {
  skipped?: boolean;
  /** The register was skipped only because the chip had stopped responding. */
  untried?: boolean;
}

/** Whether Regscope made no access for the register, so that there is no error of the bus to show. */
export function wasNotTried({ skipped, refused, errno }: Problem): boolean {
  return skipped === true || (refused === true && errno === undefined);
}

export const MAY_BE_TORN =
  'may be torn: its registers cannot be read in one message, nor twice without side effects';

export type Reading =
  | { address: bigint; size: number; value: bigint; problem?: undefined; torn?: boolean }
  | { address: bigint; size: number; value?: undefined; problem: Problem; torn?: undefined };

export function sortReadings(list: Reading[]): Reading[] {
  return list.sort((a, b) => compareBigints(a.address, b.address));
}
