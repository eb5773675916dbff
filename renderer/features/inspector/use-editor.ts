import { useEffect, useRef, useState } from 'react';
import { extractBits, fitsBits, maskOf, widthOf, type BitRange } from '@shared/base/bits';
import { attempt, refusal, type Failure } from '@shared/base/failure';
import { namedValue, type NamedValue } from '@shared/model/map/lookup';
import { writeRulesOf } from '@shared/model/map/write-rules';
import { readEffectOf } from '@shared/model/value-placement';
import { editValue } from '../../state/edit-value';
import { placementIn } from '../../state/named-values';
import type { Edit } from '../../state/saved-edit';
import type { Source } from '../../state/source';
import { useWrites } from '../../state/write-log';
import {
  bitsAfter,
  NO_DRAFT,
  valueToSend,
  wantBits,
  withoutBits,
  type Draft,
  type DraftContext,
} from './draft';

/** Text in one of the inputs, kept as it was typed. */
interface Typed {
  input: string;
  text: string;
  failure?: Failure;
  /** The pending edit from before typing began. It applies again while the text is invalid. */
  base: Draft;
}

/**
 * The inspector's interface to the pending edit (the draft) of one register value. Where `bits` is
 * optional, leaving it out means the whole value as it would be written.
 */
export interface Editor {
  width: number;
  isDrafted: (bits?: BitRange) => boolean;
  /** The pending edit covers only some bits, so the Write button does a read-modify-write. */
  keepsOtherBits: boolean;
  typed?: Typed;
  valueOf: (bits?: BitRange) => bigint | undefined;
  /** The value of these bits as last read, ignoring the draft. */
  readValueOf: (bits: BitRange) => bigint | undefined;
  clearsOn1: (bits?: BitRange) => boolean;
  set: (bits: BitRange, value: bigint) => void;
  type: (input: string, text: string, parse: (text: string) => bigint, bits?: BitRange) => void;
  canStep: (input: string, bits?: BitRange) => boolean;
  /** Writes `value` to these bits of the chip at once. Pending edits of other bits stay pending. */
  step: (value: bigint, bits?: BitRange) => void;
  write: () => void;
  discard: () => void;
}

/**
 * Converts the inspector's pending bits to a request to write them. If they are exactly one bit
 * field, the write is logged under that field's name.
 */
function editOf(named: NamedValue, { mask, value }: Draft, all: bigint): Edit {
  if (mask === all) return { named, value };
  const field = named.register?.fields.find((each) => maskOf(each) === mask);
  if (!field) return { named, value, mask };
  return { named: namedValue(named.register!, field), value: extractBits(value, field) };
}

export function useEditor(
  source: Source,
  named: NamedValue,
  size: number,
  current: bigint | undefined,
): Editor {
  const [draft, setDraft] = useState(NO_DRAFT);
  const [typed, setTyped] = useState<Typed>();
  const isWriting = useRef(false);
  const whole = { msb: size * 8 - 1, lsb: 0 };
  const all = maskOf(whole);
  const rules = source.chip && writeRulesOf(source.chip, source.map, named);
  const context: DraftContext = { all, current, write1Clears: (rules?.write1Clears ?? 0n) & all };

  const placement = attempt(() => placementIn(source, named.ref));
  const parts = placement.ok ? placement.value.parts : [];
  const readClears = placement.ok && !!source.chip && !!readEffectOf(source.chip, placement.value);

  function discard(): void {
    setTyped(undefined);
    setDraft(NO_DRAFT);
  }

  // Discard the draft when the same registers are written from elsewhere (the grid, the write log
  // or a file), since that write is the user's newer intent.
  useEffect(() =>
    useWrites.subscribe(({ entries }, earlier) => {
      const made = entries === earlier.entries ? undefined : entries.at(-1)?.made;
      if (isWriting.current || !made || made.chip.key !== source.chip?.key) return;
      if (made.writes.some(({ address }) => parts.some((part) => part.address === address)))
        discard();
    }),
  );

  function drafted(base: Draft, value: bigint, bits?: BitRange): Draft {
    if (!bits) return { mask: all, value };
    return wantBits(base, maskOf(bits), value << BigInt(bits.lsb), context);
  }

  function send(part: Draft): void {
    // Ignore this write if one is in progress, so that a held key cannot queue up writes.
    if (isWriting.current) return;
    isWriting.current = true;
    void editValue(source, editOf(named, part, all)).then((wasSent) => {
      isWriting.current = false;
      if (!wasSent) return;
      // Keep any edits that were made during the write, since they have not been sent yet.
      setDraft((latest) => (latest === draft ? withoutBits(latest, part.mask) : latest));
      setTyped((latest) => (latest === typed ? undefined : latest));
    });
  }

  return {
    width: size * 8,
    typed,
    keepsOtherBits: draft.mask !== 0n && draft.mask !== all,
    isDrafted: (bits = whole) => (draft.mask & maskOf(bits)) !== 0n,
    clearsOn1: (bits = whole) => (context.write1Clears & maskOf(bits)) !== 0n,
    readValueOf: (bits) => (current === undefined ? undefined : extractBits(current, bits)),
    valueOf(bits) {
      const value = bits ? bitsAfter(draft, maskOf(bits), context) : valueToSend(draft, context);
      return value === undefined ? undefined : extractBits(value, bits);
    },
    set(bits, value) {
      setTyped(undefined);
      setDraft(drafted(draft, value, bits));
    },
    type(input, text, parse, bits) {
      const width = widthOf(bits ?? whole);
      const parsed = attempt(() => {
        const value = parse(text);
        if (!fitsBits(value, width)) throw refusal(`That is too wide for ${width} bits`);
        return value;
      });
      const base = typed?.input === input ? typed.base : draft;
      setTyped({ input, text, base, failure: parsed.ok ? undefined : parsed.failure });
      setDraft(parsed.ok ? drafted(base, parsed.value, bits) : base);
    },
    canStep(input, bits = whole) {
      // Never increment or decrement status flags: writing the result would clear arbitrary ones.
      const holdsFlags = (context.write1Clears & maskOf(bits)) !== 0n || readClears;
      const wouldSendOtherEdits = (draft.mask & maskOf(bits)) !== 0n && typed?.input !== input;
      return source.chip !== undefined && !holdsFlags && !wouldSendOtherEdits && !typed?.failure;
    },
    step: (value, bits = whole) => send({ mask: maskOf(bits), value: value << BigInt(bits.lsb) }),
    write() {
      if (draft.mask !== 0n && !typed?.failure) send(draft);
    },
    discard,
  };
}
