import type { Candidate } from './candidates';
import { isMaskWord, sharedWords } from './names';

/** A macro that belongs to a register: a bit, a mask, a value or a limit. */
export interface Member extends Candidate {
  /** Its name without the register's. */
  label: string[];
  /** It is tied to the register by name or layout, and not only by following it. */
  isCertain: boolean;
}

/** Far more than any register has. Members are compared in pairs. */
const MAX_MEMBERS = 128;

/** From each stem to its register, or to nothing where two registers share it. */
type StemIndex = Map<string, Candidate | undefined>;

function indexByStem(registers: Set<Candidate>): StemIndex {
  const index: StemIndex = new Map();
  for (const register of registers) {
    const key = register.stem.join('_');
    index.set(key, index.has(key) ? undefined : register);
  }
  return index;
}

/** A plain word such as AEC starts too many names to claim them from afar. */
function isDistinctive({ stem }: Candidate): boolean {
  return stem.length > 1 || /\d/.test(stem[0] ?? '');
}

function findByName(
  { stem }: Candidate,
  index: StemIndex,
  last?: Candidate,
): Candidate | undefined {
  for (let length = stem.length; length > 0; length--) {
    const register = index.get(stem.slice(0, length).join('_'));
    if (register && (register === last || isDistinctive(register))) return register;
  }
  return undefined;
}

function isSetBelow({ define, stem }: Candidate, above: Candidate): boolean {
  return define.indent > above.define.indent || isMaskWord(stem[0]);
}

/** For a macro whose layout does not tie it to the register above. */
function guessOwner(
  candidate: Candidate,
  above?: Candidate,
  named?: Candidate,
): Candidate | undefined {
  const shared = above ? sharedWords(above.stem, candidate.stem) : 0;
  if (!above || (named && named.stem.length > shared)) return named;
  if (named === above || candidate.shape === 'bits' || candidate.shape === 'setter') return above;
  const mayBeNextRegister = candidate.value === above.value + 1n;
  return shared > 0 && !mayBeNextRegister ? above : undefined;
}

function toMember(candidate: Candidate, register: Candidate, isCertain: boolean): Member {
  const label = candidate.stem.slice(sharedWords(register.stem, candidate.stem));
  return { ...candidate, label, isCertain };
}

/** Gives each macro to the register whose name it extends, or that it stands right below. */
export function findMembers(
  candidates: Candidate[],
  registers: Set<Candidate>,
): Map<Candidate, Member[]> {
  const index = indexByStem(registers);
  const members = new Map<Candidate, Member[]>();
  let last: Candidate | undefined;
  /** The register that this block of macros is about. */
  let above: Candidate | undefined;
  let isHeaded = false;
  for (const candidate of candidates) {
    if (registers.has(candidate)) {
      last = candidate;
      above = candidate;
      isHeaded = false;
      continue;
    }
    if (candidate.startsBlock) {
      above = index.get(candidate.heading?.toUpperCase() ?? '-');
      isHeaded = above !== undefined;
    }
    const named = findByName(candidate, index, last);
    const isLaidOut = above !== undefined && (isHeaded || isSetBelow(candidate, above));
    const owner: Candidate | undefined = isLaidOut ? above : guessOwner(candidate, above, named);
    // What follows a stranger can no longer be taken to belong to the register above it.
    if (owner !== above) above = undefined;
    if (!owner) continue;
    const list = members.get(owner) ?? [];
    if (list.length < MAX_MEMBERS)
      list.push(toMember(candidate, owner, isLaidOut || owner === named));
    members.set(owner, list);
  }
  return members;
}
