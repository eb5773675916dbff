import { literalValue } from './tokens';

type Operation = (left: bigint, right: bigint) => bigint | undefined;

const MAX_DEPTH = 100;
const MAX_SHIFT = 64n;
const LARGEST = 2n ** 128n;

/** For a negative operand the result would depend on C types, which are not followed here. */
function unsigned(operation: Operation): Operation {
  return (left, right) => (left < 0n || right < 0n ? undefined : operation(left, right));
}

const OPERATORS = new Map<string, [precedence: number, operation: Operation]>([
  ['|', [1, (left, right) => left | right]],
  ['^', [2, (left, right) => left ^ right]],
  ['&', [3, (left, right) => left & right]],
  ['<<', [4, unsigned((left, right) => (right > MAX_SHIFT ? undefined : left << right))]],
  ['>>', [4, unsigned((left, right) => (right > MAX_SHIFT ? undefined : left >> right))]],
  ['+', [5, (left, right) => left + right]],
  ['-', [5, (left, right) => left - right]],
  ['*', [6, (left, right) => left * right]],
  ['/', [6, unsigned((left, right) => (right === 0n ? undefined : left / right))]],
  ['%', [6, unsigned((left, right) => (right === 0n ? undefined : left % right))]],
]);

/** Evaluates an integer expression whose macros are already expanded. */
export function evaluateTokens(tokens: string[]): bigint | undefined {
  let at = 0;

  function castWidth(): number | undefined {
    const width = /^(?:u|__u|uint)(8|16|32|64)(?:_t)?$/i.exec(tokens[at] ?? '')?.[1];
    if (width === undefined || tokens[at + 1] !== ')') return undefined;
    at += 2;
    return Number(width);
  }

  function parenthesised(depth: number): bigint | undefined {
    const width = castWidth();
    if (width === undefined) {
      const value = binary(1, depth);
      return tokens[at++] === ')' ? value : undefined;
    }
    const value = operand(depth);
    return value === undefined ? undefined : BigInt.asUintN(width, value);
  }

  function operand(depth: number): bigint | undefined {
    const token = tokens[at++];
    if (token === undefined || depth > MAX_DEPTH) return undefined;
    if (token === '(') return parenthesised(depth + 1);
    if (token !== '-' && token !== '+' && token !== '~') return literalValue(token);
    const value = operand(depth + 1);
    if (value === undefined || token === '+') return value;
    return token === '-' ? -value : ~value;
  }

  function binary(lowest: number, depth: number): bigint | undefined {
    let left = operand(depth);
    while (left !== undefined) {
      if (left > LARGEST || left < -LARGEST) return undefined;
      const [precedence, operation] = OPERATORS.get(tokens[at] ?? '') ?? [];
      if (!precedence || !operation || precedence < lowest) break;
      at++;
      const right = binary(precedence + 1, depth);
      left = right === undefined ? undefined : operation(left, right);
    }
    return left;
  }

  const value = binary(1, 0);
  return at === tokens.length ? value : undefined;
}
