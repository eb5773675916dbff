import type { Failure } from '../base/failure';
import { compareBigints } from '../base/numbers';

/** Why a register has no value: its read failed, or it was left alone on purpose. */
export interface Problem extends Failure {
  skipped?: boolean;
  /** Skipped because the chip had stopped answering, and not for anything about this register. */
  untried?: boolean;
}

export const MAY_BE_TORN =
  'may be torn: its registers cannot be read in one message, nor twice without side effects';

export type Reading =
  | { address: bigint; size: number; value: bigint; problem?: undefined; torn?: boolean }
  | { address: bigint; size: number; value?: undefined; problem: Problem; torn?: undefined };

export function sortReadings(list: Reading[]): Reading[] {
  return list.sort((a, b) => compareBigints(a.address, b.address));
}
