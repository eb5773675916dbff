// The one pending edit of a value, which every control of the panel shows and changes.
import { mergeBits } from '@shared/base/bits';

/** The bits that Write is to send. The others are sent as a fresh read gives them. */
export interface Draft {
  mask: bigint;
  value: bigint;
}

export interface DraftContext {
  /** Every bit of the value. */
  all: bigint;
  write1Clears: bigint;
  /** As last read. */
  current?: bigint;
}

export const NO_DRAFT: Draft = { mask: 0n, value: 0n };

export function withoutBits(draft: Draft, mask: bigint): Draft {
  return { mask: draft.mask & ~mask, value: draft.value & ~mask };
}

/** Drafts what some bits are to become. For a write-1-to-clear flag, 0 takes a written 1. */
export function wantBits(draft: Draft, mask: bigint, wanted: bigint, context: DraftContext): Draft {
  const { all, write1Clears, current } = context;
  // A flag that was not seen set is left alone, in case it has been raised since.
  const cleared = ~wanted & (current ?? all);
  const value = ((wanted & ~write1Clears) | (cleared & write1Clears)) & mask;
  const changesNothing = current !== undefined && value === (current & ~write1Clears & mask);
  if (changesNothing && draft.mask !== all) return withoutBits(draft, mask);
  return { mask: draft.mask | mask, value: (draft.value & ~mask) | value };
}

/** What Write would send. With no draft it is the value as read. Unset while some bits are unknown. */
export function valueToSend(draft: Draft, context: DraftContext): bigint | undefined {
  const { all, write1Clears, current } = context;
  if (draft.mask === all) return draft.value;
  if (draft.mask === 0n || current === undefined) return current;
  return mergeBits(current, draft.mask, draft.value, write1Clears);
}

/** What some bits would be after the write, in position. */
export function bitsAfter(draft: Draft, mask: bigint, context: DraftContext): bigint | undefined {
  const { write1Clears, current } = context;
  const determined = draft.mask & (~write1Clears | draft.value);
  if (current === undefined && (mask & ~determined) !== 0n) return undefined;
  return (((current ?? 0n) & ~determined) | (draft.value & ~write1Clears)) & mask;
}
