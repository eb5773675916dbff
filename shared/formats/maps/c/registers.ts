import type { Candidate } from './candidates';
import { isOneBit } from './found-field';
import {
  addressInName,
  extendsName,
  isMaskWord,
  isRegisterWord,
  isTableMarker,
  namesBusAddress,
  namesLimit,
  namesProperty,
  sharedWords,
} from './names';
import { registersInRuns } from './runs';
import type { Usage } from './usage';

const LARGEST_ADDRESS = 0xffffffffn;
/** How far a register lies from the one whose name it extends, as GAIN_LOW from GAIN. */
const NEAR = 0x10n;

function hasRegisterWord({ words }: Candidate): boolean {
  return words.some(isRegisterWord);
}

function isProven(candidate: Candidate, usage: Usage): boolean {
  const { define, words, value, shape, sized } = candidate;
  if (sized) return true;
  if (value > LARGEST_ADDRESS || shape === 'setter' || isTableMarker(words, value)) return false;
  if (usage.addresses.has(define.name)) return true;
  if (shape !== 'hex' || usage.values.has(define.name)) return false;
  return usage.firstColumn.has(define.name) && (hasRegisterWord(candidate) || !namesLimit(words));
}

function follows(candidate: Candidate, earlier: Candidate | undefined): boolean {
  return !!earlier && candidate.value > earlier.value && candidate.value - earlier.value <= NEAR;
}

function isIndented({ define }: Candidate, above: Candidate | undefined): boolean {
  return !!above && above.define.indent > 0 && define.indent > above.define.indent;
}

/** As R01_CORE, a value of R01_ADDRESS_SPACE, does. */
function repeatsAddress({ words }: Candidate, above: Candidate | undefined): boolean {
  if (!above || addressInName(above.words) !== above.value) return false;
  return addressInName(words) === above.value;
}

/** Whether it reads as a bit or value of the register above, and not as the next register. */
function isMember(candidate: Candidate, above: Candidate, isNext: boolean): boolean {
  const { stem, value } = candidate;
  if (stem.join() === above.stem.join()) return true;
  if (above.value >= 0x1000n && value < 0x100n && sharedWords(stem, above.stem) > 1) return true;
  if (!extendsName(stem, above.stem)) return false;
  if (above.value >= 0x100n) return value < 0x100n || !follows(candidate, above);
  const isPart = /^(\d|H|L|HI|LO|HIGH|LOW|MSB|LSB)$/.test(stem.at(-1)!);
  return !(isNext && follows(candidate, above) && (isPart || !isOneBit(value)));
}

function isNamedRegister(candidate: Candidate, above: Candidate | undefined): boolean {
  const { words } = candidate;
  if (!hasRegisterWord(candidate)) return false;
  const isDoubtful = namesProperty(words) || isMaskWord(words.at(-1)) || isMaskWord(words[0]);
  return !isDoubtful || follows(candidate, above);
}

function mayBeAddress({ define, words, value, shape }: Candidate, usage: Usage): boolean {
  if (shape !== 'hex' || value > LARGEST_ADDRESS || isTableMarker(words, value)) return false;
  return !usage.values.has(define.name);
}

function mayBePlainRegister(candidate: Candidate, above: Candidate | undefined): boolean {
  const { words, stem } = candidate;
  if (isMaskWord(stem[0]) || isMaskWord(words[0])) return false;
  const isDoubtful = namesLimit(words) || isMaskWord(words.at(-1)) || namesBusAddress(words);
  return !isDoubtful || (follows(candidate, above) && candidate.value - above!.value <= 4n);
}

/** Tells addresses from the values, limits and masks that are defined in just the same way. */
export function findRegisters(candidates: Candidate[], usage: Usage): Set<Candidate> {
  const sure = new Set<Candidate>();
  const possible: Candidate[] = [];
  let above: Candidate | undefined;
  for (const [index, candidate] of candidates.entries()) {
    if (isProven(candidate, usage)) sure.add(candidate);
    else if (!mayBeAddress(candidate, usage)) continue;
    else if (isIndented(candidate, above) || repeatsAddress(candidate, above)) continue;
    else if (addressInName(candidate.words) === candidate.value) sure.add(candidate);
    else if (above && isMember(candidate, above, above === candidates[index - 1])) continue;
    else if (isNamedRegister(candidate, above)) sure.add(candidate);
    else if (!mayBePlainRegister(candidate, above)) continue;
    possible.push(candidate);
    above = candidate;
  }
  // Where a file marks its registers, what it leaves unmarked is something else.
  const marked = [...sure].filter((register) => register.sized ?? hasRegisterWord(register));
  const isTheRule = marked.length * 4 > sure.size * 3 && marked.length * 3 > possible.length;
  if (marked.length >= 4 && isTheRule) return sure;
  return new Set([...sure, ...registersInRuns(possible, sure)]);
}
