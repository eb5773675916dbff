export type NamePattern = Pick<RegExp, 'test'>;

const PLAIN_START = /^[\w-]*?(?=[\w-][?*{]|[^\w-]|$)/;

/** Whatever matches begins with one of these. A bar within a group only adds a needless one. */
function startsOf(pattern: string): string[] {
  return pattern.split('|').map((alternative) => PLAIN_START.exec(alternative)![0]);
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
