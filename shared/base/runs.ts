/** Groups neighbours for as long as each belongs with the one before. */
export function inRuns<T>(
  items: readonly T[],
  belongs: (before: T, item: T) => boolean,
): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  for (const [index, item] of items.entries()) {
    if (index > 0 && belongs(items[index - 1]!, item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  }
  return runs;
}
