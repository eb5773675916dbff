/** Without the keys that are unset, so that spreading it overrides nothing with them. */
export function definedOf<T extends object>(object: T): T {
  const entries = Object.entries<unknown>(object as Record<string, unknown>);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
}
