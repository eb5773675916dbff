import { LAST_PAGE, pageOf } from '../../model/location';
import { wasNotTried, type Problem } from '../../model/reading';
import { wordsOf, type RegisterBlock } from '../../model/register-block';

const encoder = new TextEncoder();
const DIGITS = encoder.encode('0123456789abcdef');
const HEAD = encoder.encode('      { "address": "0x');
const LONGEST_HEAD = pageHead(LAST_PAGE).length;
const END = encoder.encode('" },\n');
const BEFORE_VALUE = Array.from({ length: 9 }, (_, size) =>
  encoder.encode(`"${size > 0 ? `, "size": ${size}` : ''}, "value": "0x`),
);
const LONGEST_NUMBER = 16;

function pageHead(page: number): Uint8Array {
  return encoder.encode(`      { "page": ${page}, "address": "0x`);
}

function problemTail(problem: Problem): Uint8Array {
  const { cause, errno = 'EIO' } = problem;
  const member = wasNotTried(problem)
    ? `"skipped": ${JSON.stringify(cause)}`
    : `"error": ${JSON.stringify(errno)}`;
  return encoder.encode(`", ${member} },\n`);
}

/**
 * Writes the 64-bit number at `index` in `words` (low word first) as at least `width` hex digits.
 * Returns the offset after the last digit.
 */
function putHex(
  bytes: Uint8Array,
  at: number,
  words: Uint32Array,
  index: number,
  width: number,
): number {
  const low = words[index * 2]!;
  const high = words[index * 2 + 1]!;
  const bits = high ? 64 - Math.clz32(high) : 32 - Math.clz32(low);
  const digits = Math.max((bits + 3) >> 2, width);
  for (let digit = 0; digit < digits; digit++) {
    bytes[at + digits - 1 - digit] = DIGITS[((digit < 8 ? low : high) >>> ((digit & 7) * 4)) & 15]!;
  }
  return at + digits;
}

function put(bytes: Uint8Array, at: number, part: Uint8Array): number {
  bytes.set(part, at);
  return at + part.length;
}

/**
 * Encodes a snapshot's registers as JSON, one per line. The bytes are written directly because, on
 * a small board, making a string and two bigints for a register takes several times as long as
 * reading that register.
 */
export function registerLines({
  addresses,
  values,
  sizes,
  outcomes,
  problems,
}: RegisterBlock): Uint8Array {
  const tails = problems.map(problemTail);
  const longestGood = BEFORE_VALUE[8]!.length + LONGEST_NUMBER + END.length;
  let room = outcomes.length * (LONGEST_HEAD + LONGEST_NUMBER + longestGood);
  if (tails.length > 0)
    for (const outcome of outcomes) room += outcome && tails[outcome - 1]!.length;

  const bytes = new Uint8Array(room);
  const addressWords = wordsOf(addresses);
  const valueWords = wordsOf(values);
  let at = 0;
  for (let index = 0; index < outcomes.length; index++) {
    const page = addressWords[index * 2 + 1] ? pageOf(addresses[index]!) : undefined;
    at = put(bytes, at, page === undefined ? HEAD : pageHead(page));
    if (page === undefined) at = putHex(bytes, at, addressWords, index, 2);
    else at = putHex(bytes, at, Uint32Array.of(addressWords[index * 2]!, 0), 0, 2);
    if (outcomes[index]) {
      at = put(bytes, at, tails[outcomes[index]! - 1]!);
    } else {
      const size = sizes[index]!;
      at = putHex(bytes, put(bytes, at, BEFORE_VALUE[size]!), valueWords, index, (size || 1) * 2);
      at = put(bytes, at, END);
    }
  }
  return bytes.subarray(0, Math.max(at - ',\n'.length, 0));
}
