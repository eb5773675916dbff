export type Condition =
  | { kind: 'changes' }
  | { kind: 'equals'; value: bigint }
  | { kind: 'leaves'; low: bigint; high: bigint };

export type Trigger = Condition & { id: string };

/** `previous` is the last good value since the trigger was armed. A failed read never fires it. */
export function fires(condition: Condition, previous: bigint | undefined, value: bigint): boolean {
  switch (condition.kind) {
    case 'changes':
      return previous !== undefined && value !== previous;
    case 'equals':
      return value === condition.value;
    case 'leaves':
      return value < condition.low || value > condition.high;
  }
}
