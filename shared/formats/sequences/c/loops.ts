import { tryEvaluate } from '../../c/cells';
import type { Macros } from '../../c/macros';
import { namesRead } from '../../calls/names';
import { ADDRESS_NAME, VALUE_NAME } from './columns';

/**
 * What a driver's loop does at a register table row with a certain address: stop, sleep, or
 * something else.
 */
export type Rule =
  | { kind: 'end'; /** Set if the value must match too. */ value?: bigint }
  | { kind: 'delay'; unitMs: number }
  | { kind: 'other' };

export interface Loops {
  /**
   * True if the file has code that reads the address member of a table row. An address that this
   * code does not treat specially is then likely to be an ordinary register.
   */
  areInFile: boolean;
  rules: Map<bigint, Rule>;
  /** True if the driver's code stops at some address that marks the end of a register table. */
  hasEnd: boolean;
  /** Tables whose length is taken with ARRAY_SIZE. */
  counted: Set<string>;
}

const CONTEXT_LENGTH = 160;
const MAX_TESTS = 10_000;

const MEMBER = String.raw`(?:(?:\.|->)(?:${ADDRESS_NAME})\b|[\])]\[0\])`;
const VALUE = String.raw`(?:\b(?:${VALUE_NAME})\b|[\])]\[1\])`;
const ROW = String.raw`\w{1,40}(?:\[\w{1,40}\]?)?`;
const SPACE = String.raw`\s{0,40}`;
const WORD = String.raw`(\w{1,80})`;
const TESTS = new RegExp(
  [
    String.raw`(?:${MEMBER}|\b(?:${ADDRESS_NAME}))${SPACE}([!=]=)${SPACE}${WORD}`,
    String.raw`([!=]=)${SPACE}${ROW}${MEMBER}`,
    String.raw`${MEMBER}${SPACE}[;)&]`,
    String.raw`\bcase${SPACE}${WORD}${SPACE}:`,
  ].join('|'),
  'gi',
);
const USES_ADDRESS = new RegExp(String.raw`[\w\]]${MEMBER}`, 'i');
const VALUE_TEST = new RegExp(
  String.raw`^[\s)]*(?:\|\||&&)[\s(]*[\w[\].>-]*?${VALUE}\s*[!=]=\s*(\w+)`,
  'i',
);
const IN_LOOP_HEAD = /\b(?:while\s*\([^;{}]*|for\s*\([^;{}]*;[^;{}]*)$/i;
const STANDS_ALONE = /(?:[(;]|&&)\s*[\w[\]]+$/;
const SLEEP = new RegExp(
  String.raw`^[^;]*?\b(\w*(?:sleep|delay)\w*)\s*\(([^;]*${VALUE}[^;]*);`,
  'i',
);

const CALL_WITH_ADDRESS = new RegExp(String.raw`\b(\w{1,80}) ?\([^;(){}]{0,120}${MEMBER} ?,`, 'gi');

function hasJustRead(before: string): boolean {
  const call = [...before.matchAll(CALL_WITH_ADDRESS)].at(-1);
  return !!call && namesRead(call[1]!) && !/\b(for|while)\b/.test(before.slice(call.index));
}

function delayRule(after: string): Rule | undefined {
  const [, call, argument = ''] = SLEEP.exec(after) ?? [];
  if (call === undefined) return undefined;
  const takesMicroseconds = /usleep|udelay|fsleep|_us$/i.test(call);
  if (takesMicroseconds && /\b(1000|USEC_PER_MSEC)\b/i.test(argument))
    return { kind: 'delay', unitMs: 1 };
  if (/[*/]|<<|>>/.test(argument)) return undefined;
  return { kind: 'delay', unitMs: takesMicroseconds ? 0.001 : 1 };
}

function ruleOf(operator: string | undefined, before: string, after: string, macros: Macros): Rule {
  const stops =
    operator === '!='
      ? IN_LOOP_HEAD.test(before)
      : /^[^;]*\)[\s{]*(break|return( 0)?);/i.test(after);
  if (operator !== undefined && stops) {
    const valueWord = VALUE_TEST.exec(after)?.[1];
    return {
      kind: 'end',
      value: valueWord === undefined ? undefined : tryEvaluate(valueWord, macros)?.value,
    };
  }
  return (operator === '!=' ? undefined : delayRule(after)) ?? { kind: 'other' };
}

/** Finds the addresses that the file's table-writing loops treat as end or delay markers. */
export function findLoops(code: string, macros: Macros): Loops {
  const rules = new Map<bigint, Rule>();
  let tests = 0;
  for (const match of code.matchAll(TESTS)) {
    if (++tests > MAX_TESTS) break;
    const [whole, operator, word, reversed, label] = match;
    const end = match.index + whole.length;
    const before = code.slice(Math.max(match.index - CONTEXT_LENGTH, 0), match.index);
    const after = code.slice(end, end + CONTEXT_LENGTH);
    const constant = word ?? label ?? (reversed && before.trimEnd().split(/\W/).at(-1));
    if (constant === undefined) {
      // A loop condition that is only the address, as in `while (r->addr)`, stops at address 0.
      if (IN_LOOP_HEAD.test(before) && STANDS_ALONE.test(before)) rules.set(0n, { kind: 'end' });
      continue;
    }
    const address = tryEvaluate(constant, macros)?.value;
    if (address === undefined || (rules.get(address)?.kind ?? 'other') !== 'other') continue;
    const rule = ruleOf(operator ?? reversed, before, after, macros);
    // An address that the loop has just read from the chip is a register, whatever follows.
    if (rule.kind === 'other' && hasJustRead(before)) continue;
    // Ignore a `case` below 0xfe that neither ends the loop nor sleeps: its switch is probably not
    // about the address of a table row.
    if (label === undefined || rule.kind !== 'other' || address >= 0xfen) rules.set(address, rule);
  }
  const counts = code.matchAll(/\bARRAY_SIZE\s?\(\s{0,8}(\w{1,80})\s{0,8}\)(?!\s{0,8}-)/gi);
  return {
    areInFile: USES_ADDRESS.test(code),
    rules,
    hasEnd: [...rules.values()].some(({ kind }) => kind === 'end'),
    counted: new Set(Array.from(counts, ([, name]) => name!)),
  };
}
