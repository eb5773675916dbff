import { create } from 'zustand';
import { findSpan } from '@shared/ranges';
import type { Source } from '../registers/source';
import type { Selection } from './keys';

/** Each source's selection, kept while another source is shown. */
const useSelections = create<Record<string, Selection | undefined>>(() => ({}));

function validIn({ ranges }: Source, selection: Selection | undefined): Selection {
  const exists = (address: bigint): boolean => {
    const range = findSpan(ranges, address);
    return range !== undefined && (address - range.first) % BigInt(range.step) === 0n;
  };
  if (selection && exists(selection.cursor) && exists(selection.anchor)) return selection;
  const first = ranges[0]?.first ?? 0n;
  return { cursor: first, anchor: first };
}

export function selectionOf(source: Source): Selection {
  return validIn(source, useSelections.getState()[source.id]);
}

export function useSelection(source: Source): Selection {
  return validIn(
    source,
    useSelections((selections) => selections[source.id]),
  );
}

export function setSelection(source: Source, selection: Selection): void {
  useSelections.setState({ [source.id]: selection });
}

/** Counts jumps, so that going to the address already selected still scrolls to it. */
export const useJumps = create(() => ({ jumps: 0 }));

export function selectAddress(source: Source, address: bigint): void {
  setSelection(source, { cursor: address, anchor: address });
  useJumps.setState(({ jumps }) => ({ jumps: jumps + 1 }));
}
