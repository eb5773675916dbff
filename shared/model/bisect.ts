// The data of a search for the registers that separate a working chip from a broken one.
import type { ByteOrder } from '../base/bits';
import type { Span } from './address-ranges';
import type { ChipStep, WriteStep } from './chip-step';
import type { ValueRef } from './value-placement';

/** `skip` means that the judge cannot tell, as in `git bisect skip`. */
export const VERDICTS = ['good', 'bad', 'skip'] as const;
export type Verdict = (typeof VERDICTS)[number];

/**
 * A set of the bits that differ between the two sides. Bit N of the number stands for the Nth such
 * bit, counted through the candidates in order, and within each from its lowest bit.
 */
export type BitSet = bigint;

export interface Trial {
  /** The differing bits that had the good side's value. All others had the bad side's. */
  fixed: BitSet;
  verdict: Verdict;
  /** What the judge observed, such as "no frames". */
  seen?: string;
  /** How many of the trial's values something else had overwritten when it was judged. */
  overwritten?: number;
}

/** A register, or a named value in several registers, that may be the cause. */
export interface Candidate {
  address: bigint;
  /** The width in bytes, or 0 if that is unknown. */
  size: number;
  /** Set only if the value spans several registers. */
  byteOrder?: ByteOrder;
  name?: string;
  good: bigint;
  bad: bigint;
  /** The sides' own values, if `good` and `bad` have the chip's bits in fields that are left out. */
  given?: { good: bigint; bad: bigint };
}

/** A difference that the search does not try. `reason` is a clause, such as "it is a reset". */
export interface LeftOut {
  address: bigint;
  name?: string;
  reason: string;
}

export interface BisectPlan {
  chip: {
    name: string;
    /** The chip's `routeSignature`. Under another one, the addresses may mean other registers. */
    addressing: string;
  };
  /** The names of the good and the bad state that are compared, such as their files' names. */
  sides: { good: string; bad: string };
  /** The candidates, in the order in which they are written. */
  candidates: Candidate[];
  leftOut: LeftOut[];
  /** Set if the good side is a sequence. Each trial replays it, with some of its values changed. */
  sequence?: ChipStep[];
  /** The registers that the user wants left alone. */
  skipped: Span[];
  /** Reasons why the search may be unwise, such as that a file is for another chip. */
  warnings: string[];
}

/** All that is needed to go on with a search. */
export interface BisectLog extends BisectPlan {
  trials: Trial[];
  /** The fault comes and goes, so trials are repeated. Its verdicts would mislead a search without. */
  repeats: boolean;
  /** For the command line: the trials restart the stream. */
  restarts?: boolean;
}

export function refOfCandidate({ address, size, byteOrder }: Candidate): ValueRef {
  return byteOrder ? { address, size, byteOrder } : { address };
}

export function writeOfCandidate(candidate: Candidate, value: bigint): WriteStep {
  const { size, byteOrder } = candidate;
  const seenSize = byteOrder || size === 0 ? undefined : size;
  return { ...refOfCandidate(candidate), seenSize, value };
}
