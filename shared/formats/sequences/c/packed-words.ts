// Reads an array whose words each pack an address and a value. Only the function that plays the
// array shows how, so that function is run on it.
import type { Step } from '../../../model/sequence-step';
import { tryEvaluate, Unreadable } from '../../c/cells';
import { Interpreter, type Observer, type OpenCall } from '../../interpreter/interpreter';
import { fitted, pointerTo, type Value } from '../../interpreter/memory';
import type { CFunction, Declaration } from '../../interpreter/syntax';
import { itemsOf } from '../../c/items';
import type { Macros } from '../../c/macros';
import { readDelay } from '../../calls/delays';
import { isHarmless, WRITE_VERB } from '../../calls/names';
import type { CArray } from './arrays';
import { roleOf } from './columns';

const MOST_WORDS = 20_000;
/** Limits the functions that the whole text is searched for, once for each array. */
const MOST_PLAYERS = 8;
const STEPS_FOR_A_WORD = 200;
const WORD_BYTES = 4;
const LENGTH = /^(n|num\w*|len(gth)?|size|count|cnt)$/i;

/** Returns an array's numbers, if most of them are wider than 16 bits and all fit in 32. */
export function packedWords(
  { body, dimensions, isStruct }: CArray,
  macros: Macros,
): bigint[] | undefined {
  if (isStruct || dimensions.includes('][') || !/^\s{0,200}0x[\da-f]{5,8}\b/i.test(body))
    return undefined;
  const words: bigint[] = [];
  for (const { text } of itemsOf(body)) {
    const word = tryEvaluate(text, macros)?.value;
    if (word === undefined || word >> 32n !== 0n || words.push(word) > MOST_WORDS) return undefined;
  }
  return words.filter((word) => word > 0xffffn).length * 2 > words.length ? words : undefined;
}

function pointsToWords({ type }: Declaration): boolean {
  return type.bytes === WORD_BYTES && type.isPointer === true;
}

/** Collects a run's writes and delays. Any other call might be either, so it ends the reading. */
class Recorder implements Observer {
  readonly steps: Step[] = [];

  call({ name, args }: OpenCall, { functions }: Interpreter): Value | undefined {
    const numbers = args.filter((each) => typeof each === 'bigint');
    const [first = 0n, second = 0n] = numbers;
    const delay = readDelay({
      name,
      args: args.map((each) => ({
        text: 'its argument',
        value: typeof each === 'bigint' ? each : undefined,
      })),
    });
    if (typeof delay === 'string') throw new Unreadable(delay);
    if (delay) this.steps.push(delay);
    else if (WRITE_VERB.test(name) && numbers.length === 2 && typeof args.at(-1) === 'bigint') {
      const { parameters = [] } = functions.get(name) ?? {};
      if (roleOf(parameters.at(-1)?.name ?? '') === 'address')
        throw new Unreadable(`${name} takes the value before the address`);
      const [address, value] = [first, second].map((each, at) => {
        const type = parameters.at(at - 2)?.type;
        return BigInt.asUintN(32, (type ? fitted(each, type) : each) as bigint);
      });
      // A helper may send only the low bytes of a wider number.
      if (address! > 0xffffn || value! > 0xffffn)
        throw new Unreadable(`nothing shows how much of its numbers ${name} sends`);
      this.steps.push({ kind: 'value', address: address!, value: value! });
    } else if (functions.has(name)) return undefined;
    else if (WRITE_VERB.test(name) || !isHarmless(name))
      throw new Unreadable(`what its function does with ${name} is unknown`);
    return 0n;
  }
}

function play(player: CFunction, words: bigint[], functions: CFunction[]): Step[] {
  const recorder = new Recorder();
  const limits = { steps: (words.length + 1) * STEPS_FOR_A_WORD, rounds: words.length + 1 };
  const byName = new Map(functions.map((each) => [each.name, each]));
  const interpreter = new Interpreter(byName, recorder, limits);
  const args = player.parameters.map((parameter): Value | undefined => {
    if (pointsToWords(parameter))
      return pointerTo(words.map((value) => ({ bytes: WORD_BYTES, value })));
    return LENGTH.test(parameter.name) ? BigInt(words.length) : undefined;
  });
  interpreter.run(player, args);
  if (!interpreter.isExact)
    throw new Unreadable(`what ${player.name} writes depends on more than the array`);
  return recorder.steps;
}

/**
 * Returns the steps that the file's code makes of an array's words, or undefined if no function
 * plays it. A function plays it if it is called with it or, in an excerpt, if the array is unused.
 */
export function playWords(
  { name }: CArray,
  words: bigint[],
  code: string,
  functions: CFunction[],
): Step[] | undefined {
  const takers = functions.filter((each) => each.parameters.filter(pointsToWords).length === 1);
  if (takers.length === 0 || takers.length > MOST_PLAYERS) return undefined;
  const mentions = [...code.matchAll(new RegExp(String.raw`\b${name!}\b`, 'g'))];
  const isCalledWith = (each: CFunction, args: string): boolean =>
    new RegExp(String.raw`\b${each.name} ?\([^;{}]{0,200}\b${args}`).test(code);
  const players = takers.filter(
    (each) => mentions.length === 1 || isCalledWith(each, String.raw`${name!}\b`),
  );
  const [player, another] = players;
  if (!player || another) return undefined;
  // A length is taken to be the array's, so a call must show that it is.
  const takesLength = player.parameters.some((each) => LENGTH.test(each.name));
  if (takesLength && !isCalledWith(player, String.raw`ARRAY_SIZE ?\(${name!}\) ?\)`))
    return undefined;
  const steps = play(player, words, functions);
  const addresses = steps.flatMap((step) => (step.kind === 'value' ? step.address : []));
  if (addresses.length > 1 && new Set(addresses).size === 1)
    throw new Unreadable("its words all begin alike, perhaps with the chip's address");
  return addresses.length > 0 ? steps : undefined;
}
