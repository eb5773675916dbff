export type NamePattern = Pick<RegExp, 'test'>;

const PLAIN_START = /^[\w-]*?(?=[\w-][?*{]|[^\w-]|$)/;
const INNERMOST_GROUP = /\([^()]*\)/g;

/** The text with which each alternative of a pattern must begin. */
function startsOf(pattern: string): string[] {
  const alternatives = pattern.includes('|')
    ? pattern.replace(INNERMOST_GROUP, '(').split('|')
    : [pattern];
  return alternatives.map((each) => PLAIN_START.exec(each)![0]);
}

/**
 * Matches a whole name, which may go on with `rest`. The expression is compiled only for a name
 * that begins as it does: compiling them all takes longer than reading a register.
 */
export function namePattern(pattern: string, rest = ''): NamePattern {
  let starts: string[] | undefined;
  let expression: RegExp | undefined;
  return {
    test: (name) =>
      (starts ??= startsOf(pattern)).some((start) => name.startsWith(start)) &&
      (expression ??= new RegExp(`^(?:${pattern})${rest}$`)).test(name),
  };
}
