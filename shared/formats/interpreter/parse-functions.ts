// Parses the functions of a preprocessed C file. A statement that is not understood is left out.
import { lineCounter } from '../text/pasted-text';
import { closingBrace } from '../c/items';
import type { Macros } from '../c/macros';
import { isName } from '../c/tokens';
import { ExpressionParser } from './parse-expression';
import type { CFunction, Declaration, Expression, Statement } from './syntax';
import { TokenReader, UnknownSyntax } from './token-reader';

const NOTHING: Statement = { kind: 'block', body: [] };
const LONGEST_HEAD = 1000;
const LONGEST_FUNCTION = 100_000;
const MAX_NESTING = 100;
const HEAD = /(\w+)\s*\(((?:[^()]|\([^()]*\))*)\)[\s\\]*$/;

class FunctionParser {
  private readonly expressions: ExpressionParser;
  private depth = 0;

  constructor(private readonly reader: TokenReader) {
    this.expressions = new ExpressionParser(reader);
  }

  parameters(): Declaration[] {
    const { reader } = this;
    const parameters: Declaration[] = [];
    if (reader.peek() === 'void' && reader.peek(1) === ')') reader.at++;
    while (!reader.accept(')')) {
      const { array, type, name } = this.declarator(reader.baseType());
      parameters.push({ name, type: array ? { ...type, isPointer: true } : type });
      reader.accept(',');
    }
    return parameters;
  }

  statement(): Statement {
    const { reader } = this;
    const start = reader.at;
    try {
      if (++this.depth > MAX_NESTING) throw new UnknownSyntax();
      return this.knownStatement();
    } catch (error) {
      if (!(error instanceof UnknownSyntax)) throw error;
      reader.at = start;
      this.skipStatement();
      return NOTHING;
    } finally {
      this.depth--;
    }
  }

  private skipStatement(): void {
    for (let depth = 0; ;) {
      const { text } = this.reader.next();
      if ('({'.includes(text)) depth++;
      if (')}'.includes(text)) depth--;
      if (depth <= 0 && ';}'.includes(text)) return;
    }
  }

  private knownStatement(): Statement {
    const { reader } = this;
    const { line } = reader;
    const { text } = reader.next();
    switch (text) {
      case ';':
        return NOTHING;
      case '{':
        return { kind: 'block', body: this.untilBrace() };
      case 'if': {
        const [condition, yes] = [this.inParentheses(), this.statement()];
        return {
          kind: 'if',
          condition,
          yes,
          no: reader.accept('else') ? this.statement() : NOTHING,
        };
      }
      case 'while':
        return {
          kind: 'loop',
          condition: this.inParentheses(),
          body: this.statement(),
          step: NOTHING,
        };
      case 'do': {
        const body = this.statement();
        reader.expect('while');
        const condition = this.inParentheses();
        reader.accept(';');
        return { kind: 'loop', condition, body, step: NOTHING, testsLast: true };
      }
      case 'for':
        return this.forLoop();
      case 'switch': {
        const value = this.inParentheses();
        reader.expect('{');
        return { kind: 'switch', value, body: this.untilBrace() };
      }
      case 'case':
      case 'default':
        return { kind: 'case', value: this.until(':'), line };
      case 'return':
        return { kind: 'return', value: this.until(';'), line };
      case 'break':
      case 'continue':
      case 'goto':
        this.until(';');
        return { kind: text };
    }
    const isLabel = isName(text) && reader.accept(':');
    if (isLabel) return NOTHING;
    reader.at--;
    return this.isAtDeclaration()
      ? this.declaration()
      : { kind: 'evaluate', value: this.until(';')! };
  }

  private isAtDeclaration(): boolean {
    const [first, second, third] = [0, 1, 2].map((ahead) => this.reader.peek(ahead));
    return isName(first) && ((second === '*' && /^[a-z_*]/i.test(third ?? '')) || isName(second));
  }

  private untilBrace(): Statement[] {
    const body: Statement[] = [];
    while (!this.reader.accept('}')) body.push(this.statement());
    return body;
  }

  private until(end: string): Expression | undefined {
    const value = this.reader.peek() === end ? undefined : this.expressions.sequence();
    this.reader.expect(end);
    return value;
  }

  private inParentheses(): Expression {
    this.reader.expect('(');
    const value = this.until(')');
    if (!value) throw new UnknownSyntax();
    return value;
  }

  private forLoop(): Statement {
    this.reader.expect('(');
    const start = this.statement();
    const condition = this.until(';') ?? { kind: 'number', value: 1n };
    const value = this.until(')');
    const step: Statement = value ? { kind: 'evaluate', value } : NOTHING;
    return {
      kind: 'block',
      body: [start, { kind: 'loop', condition, step, body: this.statement() }],
    };
  }

  private declarator(base: Declaration['type']): Declaration {
    const { reader } = this;
    const type = reader.withStars(base);
    const { text: name } = reader.next();
    if (!isName(name)) throw new UnknownSyntax();
    const array = reader.accept('[') ? { length: this.until(']') } : undefined;
    reader.skipQualifiers();
    return { name, type, array, value: reader.accept('=') ? this.expressions.single() : undefined };
  }

  private declaration(): Statement {
    const base = this.reader.baseType();
    const declarations: Declaration[] = [];
    do declarations.push(this.declarator(base));
    while (this.reader.accept(','));
    this.reader.expect(';');
    return { kind: 'declare', declarations };
  }
}

/** Returns the functions that `code` defines, in order. It must have no comments or directives. */
export function parseFunctions(code: string, macros: Macros): CFunction[] {
  const lineAt = lineCounter(code);
  const functions: CFunction[] = [];
  for (let from = 0, start; (start = code.indexOf('{', from)) !== -1;) {
    const end = closingBrace(code, start);
    if (end === -1) break;
    const before = code.slice(Math.max(from, start - LONGEST_HEAD), start);
    const head = HEAD.exec(before.slice(before.lastIndexOf(';') + 1));
    from = end + 1;
    if (!head || end - start > LONGEST_FUNCTION) continue;
    const opening = start - head[0].length + head[0].indexOf('(') + 1;
    const line = lineAt(opening);
    const parser = new FunctionParser(new TokenReader(code.slice(opening, from), line, macros));
    try {
      const [parameters, body] = [parser.parameters(), parser.statement()];
      functions.push({ name: head[1]!, line, lastLine: lineAt(end), parameters, body });
    } catch (error) {
      if (!(error instanceof UnknownSyntax)) throw error;
    }
  }
  return functions;
}
