// The syntax tree of C functions, as far as the interpreter needs it.

export interface CType {
  /** The type's last word, such as `u16` or a struct's tag. */
  name: string;
  /** The size of an integer type in bytes. Unset for any other type. */
  bytes?: number;
  isSigned?: boolean;
  isPointer?: boolean;
}

export type Expression =
  | { kind: 'number'; value: bigint }
  | { kind: 'name'; name: string; line: number }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression; line: number }
  | { kind: 'assign'; target: Expression; value: Expression }
  | { kind: 'choice'; condition: Expression; yes: Expression; no: Expression }
  | { kind: 'call'; name: string; args: Expression[]; line: number }
  | { kind: 'member'; of: Expression; name: string }
  | { kind: 'index'; of: Expression; index: Expression }
  | { kind: 'cast'; type: CType; operand: Expression }
  | { kind: 'sizeof'; operand: Expression }
  | Initialiser;

/** A list in braces. `key` is the member or index that a designator names. */
export interface Initialiser {
  kind: 'list';
  items: { key?: string; value: Expression }[];
}

export interface Declaration {
  name: string;
  type: CType;
  /** Set for an array. Its `length` is unset if the initialiser gives it. */
  array?: { length?: Expression };
  value?: Expression;
}

export type Statement =
  | { kind: 'block'; body: Statement[] }
  | { kind: 'declare'; declarations: Declaration[] }
  | { kind: 'evaluate'; value: Expression }
  | { kind: 'if'; condition: Expression; yes: Statement; no: Statement }
  | { kind: 'loop'; condition: Expression; body: Statement; step: Statement; testsLast?: boolean }
  | { kind: 'switch'; value: Expression; body: Statement[] }
  /** `value` is unset for `default`. */
  | { kind: 'case'; value?: Expression; line: number }
  | { kind: 'return'; value?: Expression; line: number }
  | { kind: 'break' | 'continue' | 'goto' };

export interface CFunction {
  name: string;
  line: number;
  lastLine: number;
  parameters: Declaration[];
  body: Statement;
}
