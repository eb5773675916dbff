// Turns preprocessed C into tokens with their macros expanded, and reads types from them.
import { lineCounter } from '../text/pasted-text';
import type { Macros } from '../c/macros';
import { isName } from '../c/tokens';
import type { CType } from './syntax';

export interface Token {
  text: string;
  line: number;
  /** The value of a macro that is a constant. */
  value?: bigint;
}

/** Thrown at C that the parser does not know. The statement is then skipped. */
export class UnknownSyntax extends Error {}

const TOKEN = /\w+|<<=|>>=|<<|>>|&&|\|\||->|\+\+|--|[-+*/%&|^!=<>]=|[^\s\\]/g;
/** Logging macros stay calls, since their names tell an error from other messages. */
const LOGS = /err|warn|dbg|debug|info|print|log/i;
const MAX_MACRO_DEPTH = 8;
const LONGEST_MACRO_CALL = 200;

function lengthOfUse(tokens: Token[], at: number): number {
  if (tokens[at + 1]?.text !== '(') return 1;
  let depth = 0;
  for (let length = 2; length < LONGEST_MACRO_CALL; length++) {
    const text = tokens[at + length - 1]?.text;
    if (text === '(') depth++;
    if (text === ')' && --depth === 0) return length;
  }
  return 1;
}

function expand(tokens: Token[], macros: Macros, depth = 0): Token[] {
  const expanded: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const isMacro = isName(token.text) && macros.has(token.text) && depth < MAX_MACRO_DEPTH;
    const use = isMacro ? tokens.slice(at, at + lengthOfUse(tokens, at)) : [];
    const texts = use.map(({ text }) => text);
    const value = isMacro ? macros.evaluate(texts)?.value : undefined;
    const isLog = use.length > 1 && LOGS.test(token.text);
    const body = isMacro && value === undefined && !isLog ? macros.replacement(texts) : undefined;
    if (body) expanded.push(...expand(tokensOf(rejoin(body), token.line), macros, depth + 1));
    else expanded.push({ ...token, value });
    if (body ?? value !== undefined) at += use.length - 1;
  }
  return expanded;
}

/** Joins a macro's tokens to text. The macro expander splits `+=` and `++` into characters. */
function rejoin(tokens: string[]): string {
  return tokens
    .join(' ')
    .replace(/([-+*/%&|^]|<<|>>) =(?!=)|\+ \+|- -/g, (pair) => pair.replace(' ', ''));
}

function tokensOf(code: string, firstLine: number): Token[] {
  const lineAt = lineCounter(code);
  return Array.from(code.matchAll(TOKEN), ({ 0: text, index }) => ({
    text,
    line: firstLine + lineAt(index) - 1,
  }));
}

const QUALIFIER =
  /^(const|static|volatile|register|extern|inline|struct|union|enum|__(maybe_unused|always_unused|force|user|iomem|init|exit))$/;
const BUILT_IN = /^(unsigned|signed|char|short|int|long|bool|void)$/;
const SIZED = /^(?:__)?(u|s|[bl]e|u?int)(8|16|32|64)(?:_t)?$/;

function integerType(words: string[]): Pick<CType, 'bytes' | 'isSigned'> {
  const [, prefix, bits] = SIZED.exec(words.at(-1)!) ?? [];
  if (bits) return { bytes: Number(bits) / 8, isSigned: prefix === 's' || prefix === 'int' };
  if (!BUILT_IN.test(words[0]!) || words[0] === 'void') return {};
  // A plain `char` is unsigned in the kernel.
  if (words.includes('char')) return { bytes: 1, isSigned: words.includes('signed') };
  const bytes = words.includes('short') ? 2 : words.includes('long') ? 8 : 4;
  return { bytes, isSigned: !words.includes('unsigned') };
}

export class TokenReader {
  at = 0;
  private readonly tokens: Token[];

  constructor(code: string, firstLine: number, macros: Macros) {
    this.tokens = expand(tokensOf(code, firstLine), macros);
  }

  get line(): number {
    return (this.tokens[this.at] ?? this.tokens.at(-1))?.line ?? 0;
  }

  peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead]?.text;
  }

  next(): Token {
    const token = this.tokens[this.at++];
    if (!token) throw new UnknownSyntax();
    return token;
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.at++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new UnknownSyntax();
  }

  /** Whether the next word is known to begin a type, without a look at what follows it. */
  get isAtType(): boolean {
    const word = this.peek() ?? '';
    return (
      QUALIFIER.test(word) ||
      BUILT_IN.test(word) ||
      SIZED.test(word) ||
      (/_t(ype)?$/.test(word) && this.peek(1) !== '=')
    );
  }

  skipQualifiers(): void {
    while (QUALIFIER.test(this.peek() ?? '')) this.at++;
  }

  /** Reads a type up to its first `*`, which in a declaration belongs to one name only. */
  baseType(): CType {
    this.skipQualifiers();
    const words = [this.next().text];
    while (BUILT_IN.test(words[0]!) && BUILT_IN.test(this.peek() ?? ''))
      words.push(this.next().text);
    this.skipQualifiers();
    return { name: words.at(-1)!, ...integerType(words) };
  }

  withStars(base: CType): CType {
    let stars = 0;
    for (; this.accept('*'); this.skipQualifiers()) stars++;
    return stars > 1 ? { name: base.name, isPointer: true } : { ...base, isPointer: stars === 1 };
  }
}
