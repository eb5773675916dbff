/** Text that is equal for equal data, bigints included. */
export function fingerprint(data: unknown): string {
  return JSON.stringify(data, (_key, value: unknown) =>
    typeof value === 'bigint' ? `${value.toString()}n` : value,
  );
}
