import { useRef, useState } from 'react';
import { extractBits, fitsBits, maskOf, widthOf } from '@shared/bits';
import { attempt, refusal, type Failure } from '@shared/failure';
import { namedValue, type NamedValue } from '@shared/maps/lookup';
import type { BitRange } from '@shared/maps/map';
import { writeRulesOf } from '@shared/maps/rules';
import type { Source } from '../registers/source';
import { editValue, type Edit } from '../writes/write-register';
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
}

/** Where a method takes `bits`, leaving them out means the whole value, as it is sent. */
export interface Editor {
  width: number;
  /** False for a file, where a draft only serves to work numbers out. */
  isLive: boolean;
  isDrafted: (bits?: BitRange) => boolean;
  typed?: Typed;
  valueOf: (bits?: BitRange) => bigint | undefined;
  /** As last read, whatever the draft says. */
  readValueOf: (bits: BitRange) => bigint | undefined;
  clearsOn1: (bits?: BitRange) => boolean;
  set: (bits: BitRange, value: bigint) => void;
  type: (input: string, text: string, parse: (text: string) => bigint, bits?: BitRange) => void;
  /** Writes these bits at once. The rest of the draft stays. */
  step: (value: bigint, bits?: BitRange) => void;
  write: () => void;
  discard: () => void;
}

/** A draft of exactly one field is listed under that field's name. */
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

  function drafted(base: Draft, value: bigint, bits?: BitRange): Draft {
    if (!bits) return { mask: all, value };
    return wantBits(base, maskOf(bits), value << BigInt(bits.lsb), context);
  }

  function send(part: Draft): void {
    // A held key must not queue writes that go on after it is released.
    if (isWriting.current) return;
    isWriting.current = true;
    void editValue(source, editOf(named, part, all)).then((wasSent) => {
      isWriting.current = false;
      if (!wasSent) return;
      // What was drafted while the write was under way is still to be written.
      setDraft((latest) => (latest === draft ? withoutBits(latest, part.mask) : latest));
      setTyped((latest) => (latest === typed ? undefined : latest));
    });
  }

  return {
    width: size * 8,
    isLive: source.chip !== undefined,
    typed,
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
      setTyped({ input, text, failure: parsed.ok ? undefined : parsed.failure });
      if (parsed.ok) setDraft(drafted(draft, parsed.value, bits));
    },
    step: (value, bits = whole) => send({ mask: maskOf(bits), value: value << BigInt(bits.lsb) }),
    write() {
      if (draft.mask !== 0n && !typed?.failure) send(draft);
    },
    discard() {
      setTyped(undefined);
      setDraft(NO_DRAFT);
    },
  };
}
