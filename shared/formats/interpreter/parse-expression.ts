import { BINARY } from '../c/integers';
import { isName, literalValue } from '../c/tokens';
import type { Expression, Initialiser } from './syntax';
import { UnknownSyntax, type TokenReader } from './token-reader';

const ASSIGNMENT = /^([-+*/%&|^]|<<|>>)?=$/;
const PREFIX = /^[-+~!*&]$/;
const MAX_DEPTH = 60;
const ONE: Expression = { kind: 'number', value: 1n };

export class ExpressionParser {
  private depth = 0;

  constructor(private readonly reader: TokenReader) {}

  /** Parses expressions that commas separate. */
  sequence(): Expression {
    let left = this.single();
    while (this.reader.accept(',')) left = this.binary(',', left, this.single());
    return left;
  }

  single(): Expression {
    return this.nested(() => {
      const { reader } = this;
      const left = this.operation(1);
      if (reader.accept('?')) {
        const yes = reader.peek() === ':' ? left : this.sequence();
        reader.expect(':');
        return { kind: 'choice', condition: left, yes, no: this.single() };
      }
      const assignment = ASSIGNMENT.exec(reader.peek() ?? '');
      if (!assignment) return left;
      reader.at++;
      return this.assign(left, assignment[1], this.single());
    });
  }

  private nested(parse: () => Expression): Expression {
    try {
      if (++this.depth > MAX_DEPTH) throw new UnknownSyntax();
      return parse();
    } finally {
      this.depth--;
    }
  }

  private binary(operator: string, left: Expression, right: Expression): Expression {
    return { kind: 'binary', operator, left, right, line: this.reader.line };
  }

  private assign(target: Expression, operator: string | undefined, value: Expression): Expression {
    return {
      kind: 'assign',
      target,
      value: operator ? this.binary(operator, target, value) : value,
    };
  }

  private operation(lowest: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = this.reader.peek() ?? '';
      const precedence = BINARY.get(operator)?.[0] ?? 0;
      if (precedence < lowest) return left;
      const { line } = this.reader.next();
      left = { kind: 'binary', operator, left, right: this.operation(precedence + 1), line };
    }
  }

  /** Whether a cast follows. `(name)` before an operand is one, whatever the name. */
  private isAtCast(): boolean {
    const { reader } = this;
    if (!reader.accept('(')) return false;
    const [first, second, third] = [0, 1, 2].map((ahead) => reader.peek(ahead));
    const isShaped =
      (second === '*' && third === ')') || (second === ')' && /^\w/.test(third ?? ''));
    const isCast = (reader.isAtType && /^[\w*)]/.test(second ?? '')) || (isName(first) && isShaped);
    reader.at--;
    return isCast;
  }

  private unary(): Expression {
    return this.nested(() => {
      const { reader } = this;
      const operator = reader.peek() ?? '';
      if (this.isAtCast()) {
        reader.expect('(');
        const type = reader.withStars(reader.baseType());
        reader.expect(')');
        return { kind: 'cast', type, operand: this.unary() };
      }
      if (reader.accept('sizeof')) return this.sizeOf();
      if (reader.accept('++') || reader.accept('--'))
        return this.assign(this.unary(), operator[0], ONE);
      if (!PREFIX.test(operator)) return this.postfix(this.primary());
      reader.at++;
      return { kind: 'unary', operator, operand: this.unary() };
    });
  }

  private sizeOf(): Expression {
    const { reader } = this;
    if (!this.isAtCast()) return { kind: 'sizeof', operand: this.unary() };
    reader.expect('(');
    const { name, bytes, isPointer } = reader.withStars(reader.baseType());
    reader.expect(')');
    return bytes && !isPointer
      ? { kind: 'number', value: BigInt(bytes) }
      : { kind: 'name', name, line: reader.line };
  }

  private postfix(start: Expression): Expression {
    const { reader } = this;
    for (let of = start; ;) {
      const { line } = reader;
      const operator = reader.peek();
      if (reader.accept('.') || reader.accept('->')) {
        of = { kind: 'member', of, name: reader.next().text };
      } else if (reader.accept('[')) {
        of = { kind: 'index', of, index: this.sequence() };
        reader.expect(']');
      } else if (reader.accept('(')) {
        of = {
          kind: 'call',
          name: of.kind === 'name' ? of.name : '',
          args: this.arguments(),
          line,
        };
      } else if (reader.accept('++') || reader.accept('--')) {
        of = this.binary(operator === '++' ? '-' : '+', this.assign(of, operator![0], ONE), ONE);
      } else {
        return of;
      }
    }
  }

  private arguments(): Expression[] {
    const { reader } = this;
    const args: Expression[] = [];
    while (!reader.accept(')')) {
      // Macros such as `min_t` and `container_of` take a type.
      const isType = /^(struct|unsigned|const)$/.test(reader.peek() ?? '');
      const { line } = reader;
      args.push(
        isType
          ? { kind: 'name', name: reader.withStars(reader.baseType()).name, line }
          : this.single(),
      );
      if (reader.peek() !== ')') reader.expect(',');
    }
    return args;
  }

  private primary(): Expression {
    const { reader } = this;
    const { text, line, value = literalValue(text) } = reader.next();
    if (value !== undefined) return { kind: 'number', value };
    if (text === '{') return this.initialiser();
    if (text === '(') {
      const inner = this.sequence();
      reader.expect(')');
      return inner;
    }
    if (!isName(text) && text !== '"') throw new UnknownSyntax();
    // The preprocessor leaves one quotation mark of each string, and strings may follow each other.
    while (reader.accept('"'));
    return { kind: 'name', name: text, line };
  }

  private initialiser(): Initialiser {
    const { reader } = this;
    const items: Initialiser['items'] = [];
    while (!reader.accept('}')) {
      const isDesignated = reader.accept('.') || reader.accept('[');
      const key = isDesignated ? reader.next() : undefined;
      if (key) {
        reader.accept(']');
        reader.expect('=');
      }
      items.push({ key: key && String(key.value ?? key.text), value: this.single() });
      if (reader.peek() !== '}') reader.expect(',');
    }
    return { kind: 'list', items };
  }
}
